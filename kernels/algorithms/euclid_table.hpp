// The rows of euclid.hpp in memory, at any degree.
//
// One pass over a row applies kFused steps, as a pipeline in registers, so that arithmetic and not memory
// sets the pace. Positions that are zero in every lane are left out, which halves the work on random input.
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
    return 2 * (kFused + room(degree)) + 2 * cofactors * (degree + kFused + room(degree));
  }

  POLYBATCH_FUNCTION EuclidTable(const Lanes& lanes, Arena<Row>& arena, int degree, int cofactors)
      : lanes_(lanes), n_(degree), cofactors_(cofactors), remainders_(take(arena, kFused)) {
    for (int c = 0; c < cofactors; ++c) cofactor_rows_[c] = take(arena, n_ + kFused);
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
    for (; left >= kFused; left -= kFused) advance<kFused>(pivot, left);
    for (; left > 0; --left) advance<1>(pivot, left);
  }

  POLYBATCH_FUNCTION void scale(Element of_gcd, Element of_cofactors) {
    multiply(remainders_, of_gcd);
    for (int c = 0; c < cofactors_; ++c) multiply(cofactor_rows_[c], of_cofactors);
  }

 private:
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
      for (int i = from; i >= to; --i) {
        Element f = rows.f[i], g = rows.g[i];
        flow(lanes, f, g);
        rows.f[i + lift] = f;
        rows.g[i + lift] = g;
      }
    }
  };

  POLYBATCH_INLINE static constexpr int room(int degree) {
    return Lanes::kBinary ? round_up(degree + 1, 64) : degree + 1;
  }

  POLYBATCH_FUNCTION Rows take(Arena<Row>& arena, int below) const {
    const int length = below + room(n_);
    const Row rows = arena.take(2 * length);
    for (int i = 0; i < 2 * length; ++i) rows[i] = Element{};
    return {rows + below, rows + (length + below), 0};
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

    for (int c = 0; c < cofactors_; ++c) {
      POLYBATCH_UNROLL
      for (int s = 0; s < kSteps; ++s) pipeline.held[s] = Element{};
      cofactor_rows_[c].low -= kSteps;
      pipeline.sweep(lanes, cofactor_rows_[c], n, cofactor_rows_[c].low, 0);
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
