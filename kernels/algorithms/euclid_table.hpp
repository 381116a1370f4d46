// The rows of euclid.hpp in memory, at any degree.
//
// One pass over a row applies kFused steps, as a pipeline in registers, so that arithmetic and not memory
// sets the pace (where arithmetic is dear, kFused is 1 and two steps may merge instead). Positions that are
// zero in every lane are left out, which halves the work on random input.
#pragma once
#include "kernels/algorithms/euclid.hpp"

namespace polybatch::kernels {

template <class Lanes, class Row, int kFused>
class EuclidTable {
  using Element = typename Lanes::Element;
  using Mask = typename Lanes::Mask;

 public:
  static constexpr int kMaxBits = 14;

  /// The elements that a table takes from its arena. Rows have room for whole words of coefficients.
  POLYBATCH_INLINE static constexpr int size(int degree, int cofactors) {
    return 2 * (kSlack + room(degree)) + 2 * cofactors * (degree + kSlack + room(degree));
  }

  POLYBATCH_FUNCTION EuclidTable(const Lanes& lanes, Arena<Row>& arena, int degree, int cofactors)
      : lanes_(lanes), n_(degree), cofactors_(cofactors), remainders_(take(arena, kSlack, 0)) {
    for (int c = 0; c < cofactors; ++c) cofactor_rows_[c] = take(arena, n_ + kSlack, n_);
  }

  /// Positions 0 to N. The caller fills f and g, and reads the results from f and cofactor().
  POLYBATCH_INLINE Row f() const { return remainders_.f; }
  POLYBATCH_INLINE Row g() const { return remainders_.g; }
  POLYBATCH_INLINE Row cofactor(int c) const { return cofactor_rows_[c].f; }

  POLYBATCH_INLINE int degree() const { return n_; }
  POLYBATCH_INLINE int bits() const { return bit_length(n_); }
  POLYBATCH_INLINE Element head_of_f() const { return f()[n_]; }
  POLYBATCH_INLINE Element head_of_g() const { return g()[n_]; }

  /// The lanes in which the top k positions of both remainders are zero.
  POLYBATCH_FUNCTION Mask top_is_zero(int k) const {
    Element seen{};
    for (int i = n_ - k + 1; i <= n_; ++i) seen |= f()[i] | g()[i];
    return ~lanes_.nonzero(seen);
  }

  POLYBATCH_FUNCTION void raise_remainders(Mask mask, int k) {
    raise(f(), 0, mask, k);
    raise(g(), 0, mask, k);
  }

  POLYBATCH_FUNCTION void raise_cofactors(Mask mask, int k) {
    for (int c = 0; c < cofactors_; ++c) raise(cofactor(c), cofactor_rows_[c].low, mask, k);
  }

  POLYBATCH_FUNCTION void lower_gcd(Mask mask, int k) {
    if (!lanes_.any(mask)) return;
    const Row row = f();
    const int n = n_;
    for (int i = 0; i <= n - k; ++i) row[i] = lanes_.select(mask, row[i + k], row[i]);
    for (int i = n - k + 1; i <= n; ++i) row[i] &= ~mask;
  }

  /// Exchanges the operands in the lanes of the mask, and gives each the cofactor x^N of itself.
  POLYBATCH_FUNCTION void start(Mask exchange) {
    const Rows rows = remainders_;
    for (int i = n_; i >= 0; --i) {
      const Element difference = exchange & (rows.f[i] ^ rows.g[i]);
      rows.f[i] ^= difference;
      rows.g[i] ^= difference;
    }
    remainders_.low = 0;
    for (int c = 0; c < cofactors_; ++c, exchange = ~exchange) {
      cofactor_rows_[c].f[n_] = lanes_.one() & ~exchange;
      cofactor_rows_[c].g[n_] = lanes_.one() & exchange;
      cofactor_rows_[c].low = n_;
    }
  }

  /// Takes the 2N steps that the pivot decides.
  template <class AnyPivot>
  POLYBATCH_FUNCTION void eliminate(AnyPivot& pivot) {
    int left = 2 * n_;
    if constexpr (kFused > 1) {
      for (; left >= kFused; left -= kFused) advance<kFused>(pivot, left);
    }
    for (; left > 0; --left) {
      if constexpr (kFused == 1 && !Lanes::kBinary) {
        if (left > 1 && !lanes_.any(~pivot.swaps(lanes_, head_of_g()))) {
          divide(pivot, left--);
          continue;
        }
      }
      advance<1>(pivot, left);
    }
  }

  POLYBATCH_FUNCTION void scale(Element of_gcd, Element of_cofactors) {
    multiply(remainders_, of_gcd);
    for (int c = 0; c < cofactors_; ++c) multiply(cofactor_rows_[c], of_cofactors);
  }

 private:
  static constexpr int kSlack = most(kFused, 2);  // the most steps of one pass

  struct Rows {
    Row f, g;
    int low;  // both are zero below this position
  };

  /// Each stage applies one step and delays f by one position, which is the step's shift.
  template <int kSteps>
  struct Pipeline {
    Step<Lanes> steps[kSteps];
    Element held[kSteps];

    POLYBATCH_INLINE void flow(const Lanes& lanes, Element& f, Element& g, int stages = kSteps) {
      POLYBATCH_UNROLL
      for (int s = 0; s < kSteps; ++s) {
        if (s >= stages) break;
        steps[s].apply(lanes, f, g);
        const Element delayed = held[s];
        held[s] = f;
        f = delayed;
      }
    }

    /// Runs positions `from` down to `to` through, and stores them `lift` places higher.
    POLYBATCH_INLINE void sweep(const Lanes& lanes, Rows rows, int from, int to, int lift) {
      // After kSteps + 1 positions every held value is back in its register, so none has to be moved.
      each_position<kSteps + 1>(rows, from, to, lift,
                                [&](Element& f, Element& g) POLYBATCH_INLINE_LAMBDA { flow(lanes, f, g); });
    }
  };

  template <int kUnroll, class Change>
  POLYBATCH_INLINE static void each_position(Rows rows, int from, int to, int lift, Change change) {
    const auto at = [&](int i) POLYBATCH_INLINE_LAMBDA {
      Element f = rows.f[i], g = rows.g[i];
      change(f, g);
      rows.f[i + lift] = f;
      rows.g[i + lift] = g;
    };
    int i = from;
    for (; kUnroll > 2 && i - kUnroll >= to - 1; i -= kUnroll) {
      POLYBATCH_UNROLL
      for (int k = 0; k < kUnroll; ++k) at(i - k);
    }
    for (; i >= to; --i) at(i);
  }

  POLYBATCH_INLINE static constexpr int room(int degree) {
    return Lanes::kBinary ? round_up(degree + 1, 64) : degree + 1;
  }

  /// Rows that are zero from `below` places under position 0 up to, but not at, position `filled`.
  POLYBATCH_FUNCTION Rows take(Arena<Row>& arena, int below, int filled) const {
    const Row f = arena.take(below + room(n_)) + below, g = arena.take(below + room(n_)) + below;
    for (int i = -below; i < filled; ++i) f[i] = g[i] = Element{};
    return {f, g, 0};
  }

  template <int kSteps, class AnyPivot>
  POLYBATCH_FUNCTION void advance(AnyPivot& pivot, int left) {
    const Lanes lanes = lanes_;  // a copy that no store can alias
    const int n = n_;
    Pipeline<kSteps> pipeline;
    POLYBATCH_UNROLL
    for (int s = 0; s < kSteps; ++s) {
      Element f = remainders_.f[n - s], g = remainders_.g[n - s];
      pipeline.flow(lanes, f, g, s);
      pipeline.steps[s] = pivot.next(lanes, f, g);
      pipeline.held[s] = lanes.select(pipeline.steps[s].swap, g, f);
    }
    // deg f + deg g = left, so a lane whose f is longer than that has finished and does not change.
    pipeline.sweep(lanes, remainders_, n - kSteps, most(remainders_.low, n - left) - kSteps, kSteps);
    trim(remainders_);

    POLYBATCH_DEVICE_UNROLL
    for (int c = 0; c < 2; ++c) {
      if (c >= cofactors_) continue;
      POLYBATCH_UNROLL
      for (int s = 0; s < kSteps; ++s) pipeline.held[s] = Element{};
      cofactor_rows_[c].low -= kSteps;
      pipeline.sweep(lanes, cofactor_rows_[c], n, cofactor_rows_[c].low, 0);
      trim(cofactor_rows_[c]);
    }
  }

  /// Two steps, where every lane swaps at the first and so none at the second: the usual course when p is
  /// large. Together they take three products and one reduction.
  template <class AnyPivot>
  POLYBATCH_FUNCTION void divide(AnyPivot& pivot, int left) {
    const Lanes lanes = lanes_;
    const Rows rows = remainders_;
    const int n = n_;
    const Step<Lanes> first = pivot.next(lanes, rows.f[n], rows.g[n]);
    const Step<Lanes> second =
        pivot.next(lanes, rows.g[n], lanes.cross(first.a, rows.g[n - 1], first.b, rows.f[n - 1]));
    const auto factors =
        lanes.combination(lanes.mul(second.a, first.a), lanes.sub(Element{}, lanes.mul(second.a, first.b)),
                          lanes.sub(Element{}, second.b));
    pivot.double_last_step(lanes, factors.doubled);

    Element above = rows.g[n - 1], two_above = rows.g[n];
    const auto change = [&](Element& f, Element& g) POLYBATCH_INLINE_LAMBDA {
      const Element combined = lanes.combine(factors, g, f, above);
      f = two_above;
      two_above = above;
      above = g;
      g = combined;
    };
    each_position<3>(rows, n - 2, most(rows.low, n - left) - 2, 2, change);
    trim(remainders_);
    POLYBATCH_DEVICE_UNROLL
    for (int c = 0; c < 2; ++c) {
      if (c >= cofactors_) continue;
      above = two_above = Element{};
      cofactor_rows_[c].low -= 2;
      each_position<3>(cofactor_rows_[c], n, cofactor_rows_[c].low, 0, change);
      trim(cofactor_rows_[c]);
    }
  }

  POLYBATCH_INLINE void trim(Rows& rows) const {
    while (rows.low < n_ && !lanes_.any(rows.f[rows.low] | rows.g[rows.low])) ++rows.low;
  }

  POLYBATCH_FUNCTION void raise(Row row, int low, Mask mask, int k) const {
    if (!lanes_.any(mask)) return;
    int i = n_;
    for (; i >= low + k; --i) row[i] = lanes_.select(mask, row[i - k], row[i]);
    for (; i >= low; --i) row[i] &= ~mask;
  }

  POLYBATCH_FUNCTION void multiply(Rows rows, Element factor) const {
    for (int i = n_; i >= rows.low; --i) rows.f[i] = lanes_.mul(rows.f[i], factor);
  }

  Lanes lanes_;
  int n_, cofactors_;
  Rows remainders_, cofactor_rows_[2];
};

}  // namespace polybatch::kernels
