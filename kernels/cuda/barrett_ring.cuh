// Residues over GF(2) with 64 coefficients to a word, modulo any polynomial f of degree n > 64. PackedRing
// clears words from the bottom, for which f must be odd; this ring divides from the top, a word at a time.
//
// With W words, the work is done modulo F = f x^(64 W - n), whose leading term stands just above them.
#pragma once
#include "kernels/algorithms/packed_ring.hpp"
#include "kernels/cuda/carryless.cuh"

namespace polybatch::kernels::gpu {

/// The interface is that of CoefficientRing, as far as mulmod and powmod use it.
template <class Row>
class BarrettRing {
  using Ops = CarrylessOps;

 public:
  using Mask = u64;
  using Residue = Row;

  POLYBATCH_INLINE static constexpr int words_of(int length) { return (length + 63) / 64; }
  POLYBATCH_INLINE static constexpr int size(int longest, int residues, bool /*frobenius*/) {
    return (residues + 3) * words_of(longest);
  }

  POLYBATCH_DEVICE BarrettRing(PackedBinary::Lanes /*lanes*/, Arena<Row>& arena, int degree, int longest)
      : arena_(arena),
        words_(words_of(degree)),
        gap_(64 * words_ - degree),
        room_(words_of(longest)),
        tail_(residue()),
        wide_(arena.take(2 * room_)) {}

  POLYBATCH_DEVICE Row residue() { return arena_.take(room_); }
  POLYBATCH_DEVICE Row modulus() const { return wide_; }

  POLYBATCH_DEVICE void set_modulus() {
    raise(tail_, wide_);
    top_ = tail_[words_ - 1];
    u64 rest = top_;
    POLYBATCH_ROLLED
    for (int k = 0; k < 64; ++k) {
      reciprocal_ = reciprocal_ << 1 | rest >> 63;
      rest = rest << 1 ^ (top_ & (0 - (rest >> 63)));
    }
  }

  POLYBATCH_DEVICE static bool any(Mask mask) { return Ops::any(mask); }

  /// For k below 64.
  POLYBATCH_DEVICE void set_monomial(Row r, int k) const {
    each([&](int i) { r[i] = i == 0 ? u64{1} << k : 0; });
  }
  POLYBATCH_DEVICE void copy(Row r, Row a) const {
    each([&](int i) { r[i] = a[i]; });
  }
  POLYBATCH_DEVICE void copy_where(Mask mask, Row r, Row a) const {
    each([&](int i) { r[i] ^= mask & (r[i] ^ a[i]); });
  }

  POLYBATCH_DEVICE void reduce_operand(Row r, int length) const {
    if (words_of(length) > words_) reduce(r, r, words_of(length));
  }

  POLYBATCH_DEVICE void multiply(Row r, Row a) const {
    row_product<Ops>(r, a, words_, wide_);
    reduce(r, wide_, 2 * words_);
  }

  POLYBATCH_DEVICE void square(Row r, bool /*times_x: never set*/) const {
    each([&](int i) {
      const Wide<u64> spread = product(r[i], r[i]);
      wide_[2 * i] = spread.low;
      wide_[2 * i + 1] = spread.high;
    });
    reduce(r, wide_, 2 * words_);
  }

  /// Reduces r modulo f itself, for the caller to read.
  POLYBATCH_DEVICE void finish(Row r) const {
    if (gap_ == 0) return;
    wide_[words_] = raise(wide_, r);
    reduce(wide_, wide_, words_ + 1);
    wide_[words_] = 0;
    each([&](int i) { r[i] = wide_[i] >> gap_ | wide_[i + 1] << (64 - gap_); });
  }

 private:
  template <class Visit>
  POLYBATCH_DEVICE void each(Visit visit) const {
    POLYBATCH_ROLLED
    for (int i = 0; i < words_; ++i) visit(i);
  }

  /// r = a x^gap, but for the word that this returns.
  POLYBATCH_DEVICE u64 raise(Row r, Row a) const {
    u64 carry = 0;
    each([&](int i) {
      r[i] = a[i] << gap_ | carry;
      carry = a[i] >> 1 >> (63 - gap_);
    });
    return carry;
  }

  POLYBATCH_DEVICE static Wide<u64> product(u64 a, u64 b) {
    Ops::Sum sum{};
    Ops::accumulate(sum, a, b);
    return Ops::halves(sum);
  }

  /// r = the `length` words of a, modulo F. The quotient replaces those past the first W.
  POLYBATCH_DEVICE void reduce(Row r, Row a, int length) const {
    const Row quotient = a + words_;
    u64 carry = 0;
    POLYBATCH_ROLLED
    for (int k = length - 1; k >= 0; --k) {
      Ops::Sum sum = product_column<Ops>(quotient, most(0, k - words_ + 1), least(k, length - words_) - 1,
                                         tail_ + (k - 1));
      const u64 word = a[k] ^ carry ^ Ops::halves(sum).high;
      if (k >= words_) {
        a[k] = word ^ product(word, reciprocal_).high;
        Ops::accumulate(sum, a[k], top_);
      } else {
        r[k] = word;
      }
      carry = Ops::halves(sum).low;
    }
  }

  Arena<Row>& arena_;
  int words_, gap_, room_;
  Row tail_, wide_;     // tail_ is F without its leading term
  u64 top_ = 0;         // its last word
  u64 reciprocal_ = 0;  // x^64 + this is the quotient of x^128 by x^64 + top_
};

}  // namespace polybatch::kernels::gpu
