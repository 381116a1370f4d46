// Residues modulo a different polynomial in each lane, an Element per coefficient, in memory.
//
// Products and reduction are both convolutions. They run in square tiles of kTile, whose sums and operands
// stay in registers; rows are padded with zeros so that no tile needs an edge case.
#pragma once
#include "kernels/algorithms/euclid_table.hpp"

namespace polybatch::kernels {

template <class Lanes, class Row, int kTile, int kFused>
class CoefficientRing {
  using Element = typename Lanes::Element;
  using Sum = typename Lanes::Sum;
  using Table = EuclidTable<Lanes, Row, kFused>;

 public:
  using Mask = typename Lanes::Mask;
  using Residue = Row;

  /// The elements that a ring takes from its arena, with up to `residues` calls of residue().
  POLYBATCH_INLINE static constexpr int size(int longest, int residues, bool frobenius) {
    const int matrix = frobenius && !Lanes::kBinary ? longest * round_up(longest, kTile) : 0;
    return (residues + 4) * (room(longest) + 2 * kPad) + Table::size(longest, 0) + matrix;
  }

  /// `longest` is the most coefficients that any operand has, and more than `degree`.
  POLYBATCH_FUNCTION CoefficientRing(const Lanes& lanes, Arena<Row>& arena, int degree, int longest)
      : lanes_(lanes),
        arena_(arena),
        n_(degree),
        room_(room(longest)),
        tail_(residue()),
        wide_(arena.take(2 * (room_ + kPad))) {}

  /// A new row of zeros, with room for an operand.
  POLYBATCH_FUNCTION Row residue() {
    const Row row = arena_.take(room_ + 2 * kPad);
    fill_zero(row, 0, room_ + 2 * kPad);
    return row + kPad;
  }

  /// The caller writes the plain modulus here, then calls set_modulus(). Over GF(2), x^n may be left out.
  POLYBATCH_INLINE Row modulus() const { return tail_; }

  POLYBATCH_FUNCTION void set_modulus() {
    if constexpr (!Lanes::kBinary) {
      const Element lead = tail_[n_];
      const bool monic = !lanes_.any(lead & ~lanes_.leave(lanes_.one()));
      const Element factor = lanes_.sub(Element{}, monic ? lanes_.enter(lanes_.one()) : lanes_.inverse(lead));
      for (int i = 0; i < n_; ++i) tail_[i] = lanes_.mul(tail_[i], factor);
    }
    fill_zero(tail_, n_, room_);
    for (span_ = n_; span_ > 0 && !lanes_.any(tail_[span_ - 1]);) --span_;
  }

  POLYBATCH_INLINE int degree() const { return n_; }
  POLYBATCH_INLINE u64 p() const { return lanes_.p(); }
  POLYBATCH_INLINE bool any(Mask mask) const { return lanes_.any(mask); }

  /// r = x^k, for k below the degree.
  POLYBATCH_FUNCTION void set_monomial(Row r, int k) const {
    fill_zero(r, 0, n_);
    r[k] = lanes_.one();
  }
  POLYBATCH_FUNCTION void copy(Row r, Row a) const {
    for (int i = n_ - 1; i >= 0; --i) r[i] = a[i];
  }
  POLYBATCH_FUNCTION void copy_where(Mask mask, Row r, Row a) const {
    for (int i = n_ - 1; i >= 0; --i) r[i] = lanes_.select(mask, a[i], r[i]);
  }
  POLYBATCH_FUNCTION void subtract(Row r, Row a) const {
    for (int i = n_ - 1; i >= 0; --i) r[i] = lanes_.sub(r[i], a[i]);
  }
  POLYBATCH_FUNCTION Mask differ(Row a, Row b) const {
    Element seen{};
    for (int i = 0; i < n_; ++i) seen |= a[i] ^ b[i];
    return lanes_.nonzero(seen);
  }

  /// Makes a residue of an operand of `length` coefficients.
  POLYBATCH_FUNCTION void reduce_operand(Row r, int length) {
    if (length <= n_) return;
    for (int i = 0; i < length; ++i) wide_[i] = r[i];
    fill_zero(r, n_, length);
    reduce(r, length);
  }

  POLYBATCH_FUNCTION void multiply(Row r, Row a) {
    const Lanes lanes = lanes_;
    const Row wide = wide_;
    const int n = n_;
    for (int k = 0; k < 2 * n - 1; k += kTile) {
      Sum sums[kTile] = {};
      convolve(lanes, sums, r, k - n + 1, least(n, k + kTile), a + k);
      POLYBATCH_UNROLL
      for (int i = 0; i < kTile; ++i) wide[k + i] = lanes.total(sums[i]);
    }
    reduce(r, 2 * n - 1);
  }

  /// r = r^2, or x r^2.
  POLYBATCH_FUNCTION void square(Row r, bool times_x) {
    const Lanes lanes = lanes_;
    const int n = n_;
    wide_[0] = Element{};
    const Row wide = wide_ + (times_x ? 1 : 0);
    for (int k = 0; k < n; ++k) {
      Sum even{}, odd{};  // the cross terms, each of which occurs twice
      if constexpr (!Lanes::kBinary) {
        for (int i = least(k, n - 1 - k); i > 0; --i) {
          lanes.accumulate(even, r[k - i], r[k + i]);
          lanes.accumulate(odd, r[k - i], r[k + i + 1]);
        }
        lanes.accumulate(odd, r[k], r[k + 1]);
      }
      const Element even_half = lanes.total(even), odd_half = lanes.total(odd);
      wide[2 * k] = lanes.add(lanes.add(even_half, even_half), lanes.mul(r[k], r[k]));
      wide[2 * k + 1] = lanes.add(odd_half, odd_half);
    }
    reduce(r, 2 * n - (times_x ? 0 : 1));
  }

  /// Raising to the power p is linear. Over Z_p this stores its matrix, whose row i is x^(p i).
  POLYBATCH_FUNCTION void prepare_frobenius([[maybe_unused]] Row x_to_p) {
    if constexpr (!Lanes::kBinary) {
      const Row row = residue();
      const int stride = round_up(n_, kTile);
      matrix_ = arena_.take(n_ * stride);
      set_monomial(row, 0);
      for (int i = 0; i < n_; ++i) {
        if (i > 0 && p() <= static_cast<u64>(n_)) {
          shift(row, static_cast<int>(p()));
        } else if (i > 1) {
          multiply(row, x_to_p);
        } else if (i == 1) {
          copy(row, x_to_p);
        }
        for (int k = 0; k < stride; ++k) matrix_[i * stride + k] = row[k];
      }
    }
  }

  /// r = r^p.
  POLYBATCH_FUNCTION void frobenius(Row r) {
    if constexpr (Lanes::kBinary) {
      square(r, false);
    } else {
      const Lanes lanes = lanes_;
      const int n = n_, stride = round_up(n, kTile);
      for (int k = 0; k < n; k += kTile) {
        Sum sums[kTile] = {};
        for (int t = 0; t < n; ++t) {
          POLYBATCH_UNROLL
          for (int i = 0; i < kTile; ++i) lanes.accumulate(sums[i], r[t], matrix_[t * stride + k + i]);
        }
        POLYBATCH_UNROLL
        for (int i = 0; i < kTile; ++i) wide_[k + i] = lanes.total(sums[i]);
      }
      copy(r, wide_);
    }
  }

  /// The lanes in which r has no factor in common with the modulus.
  POLYBATCH_FUNCTION Mask coprime(Row r) const {
    Arena<Row> scratch = arena_;
    Table table(lanes_, scratch, n_, 0);
    copy(table.f(), tail_);
    table.f()[n_] = lanes_.sub(Element{}, lanes_.one());
    copy(table.g(), r);
    table.g()[n_] = Element{};
    Pivot<Lanes> pivot(table.bits());
    table.eliminate(pivot);
    return pivot.coprime();
  }

 private:
  static constexpr int kPad = 2 * kTile;

  POLYBATCH_INLINE static constexpr int room(int length) {
    return round_up(length, Lanes::kBinary ? 64 : kTile);
  }

  POLYBATCH_INLINE static void fill_zero(Row row, int from, int to) {
    for (int i = from; i < to; ++i) row[i] = Element{};
  }

  /// sums[i] += a[t] b[i - t], for t over the whole tiles that cover `from` to `to`, and not below 0.
  POLYBATCH_INLINE static void convolve(const Lanes& lanes, Sum (&sums)[kTile], Row a, int from, int to,
                                        Row b) {
    for (int tile = most(from, 0) / kTile * kTile; tile < to; tile += kTile) {
      const Row left = a + tile, right = b + -tile;
      POLYBATCH_UNROLL
      for (int t = 0; t < kTile; ++t) {
        POLYBATCH_UNROLL
        for (int i = 0; i < kTile; ++i) {
          if (t % 2 == 0 && t + 1 < kTile) {
            lanes.accumulate_first(sums[i], left[t], right[i - t]);
          } else {
            lanes.accumulate(sums[i], left[t], right[i - t]);
          }
        }
      }
    }
  }

  /// r = r x^k, for k up to the degree.
  POLYBATCH_FUNCTION void shift(Row r, int k) {
    fill_zero(wide_, 0, k);
    copy(wide_ + k, r);
    reduce(r, n_ + k);
  }

  /// r = the first `length` coefficients of wide_, reduced. The quotient replaces their upper part.
  POLYBATCH_FUNCTION void reduce(Row r, int length) {
    const Lanes lanes = lanes_;
    const int n = n_, span = span_, terms = round_up(length - n, kTile);
    const Row wide = wide_, quotient = wide + n, tail = tail_;
    fill_zero(wide, length, n + terms);

    for (int t = terms - kTile; t >= 0; t -= kTile) {
      Sum sums[kTile] = {};
      convolve(lanes, sums, quotient, most(t + kTile, n + t - span + 1), least(terms, n + t + kTile),
               tail + (n + t));
      POLYBATCH_UNROLL
      for (int i = kTile - 1; i >= 0; --i) {
        const Element term = lanes.add(quotient[t + i], lanes.total(sums[i]));
        quotient[t + i] = term;
        POLYBATCH_UNROLL
        for (int j = 0; j < kTile; ++j)
          if (j < i) lanes.accumulate(sums[j], term, tail[n - i + j]);
      }
    }
    for (int k = 0; k < n; k += kTile) {
      Sum sums[kTile] = {};
      convolve(lanes, sums, quotient, k - span + 1, least(terms, k + kTile), tail + k);
      POLYBATCH_UNROLL
      for (int i = 0; i < kTile; ++i) r[k + i] = lanes.add(wide[k + i], lanes.total(sums[i]));
    }
    fill_zero(r, n, round_up(n, kTile));
  }

  Lanes lanes_;
  Arena<Row>& arena_;
  int n_, room_;
  int span_ = 0;  // tail_ is zero in every lane from here on, as it mostly is early in a search
  Row tail_;      // x^n modulo the modulus
  Row wide_, matrix_{};
};

}  // namespace polybatch::kernels
