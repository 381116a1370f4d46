// Residues over GF(2) modulo 32 polynomials of degree n <= kWidth, with the moduli and the running sum in
// registers: a step of Horner's rule is one logic instruction a coefficient.
//
// The work is done modulo F = f x^(kWidth - n), so that one width serves every smaller degree. Multiplying
// by x^(kWidth - n) then gives the true residue, moved to the top.
#pragma once
#include "kernels/algorithms/euclid.hpp"
#include "kernels/cuda/fields.cuh"

namespace polybatch::kernels::gpu {

/// The interface is that of CoefficientRing.
template <class Row, int kWidth>
class SlicedRing {
  using Lanes = Binary::Lanes;
  using Registers = u32[kWidth];

 public:
  using Mask = u32;
  using Residue = Row;

  POLYBATCH_INLINE static constexpr int size(int longest, int residues, bool /*frobenius*/) {
    return residues * room(longest);
  }

  POLYBATCH_DEVICE SlicedRing(Lanes /*lanes*/, Arena<Row>& arena, int degree, int longest)
      : arena_(arena), n_(degree), room_(room(longest)) {}

  POLYBATCH_DEVICE Row residue() { return arena_.take(room_); }
  /// The modulus only passes through the row that will be the first residue.
  POLYBATCH_DEVICE Row modulus() const { return arena_.next; }

  POLYBATCH_DEVICE void set_modulus() {
    const Row row = modulus() + -gap();
    POLYBATCH_UNROLL
    for (int i = 0; i < kWidth; ++i) tail_[i] = i >= gap() ? row[i] : 0;
  }

  POLYBATCH_DEVICE int degree() const { return n_; }
  POLYBATCH_DEVICE static u64 p() { return 2; }
  POLYBATCH_DEVICE static bool any(Mask mask) { return Lanes::any(mask); }

  POLYBATCH_DEVICE static void set_monomial(Row r, int k) {
    each([&](int i) { r[i] = 0; });
    r[k] = Lanes::one();
  }
  POLYBATCH_DEVICE static void copy(Row r, Row a) {
    update(r, [&](int i) { return a[i]; });
  }
  POLYBATCH_DEVICE static void copy_where(Mask mask, Row r, Row a) {
    update(r, [&](int i) { return Lanes::select(mask, a[i], r[i]); });
  }
  POLYBATCH_DEVICE static void subtract(Row r, Row a) {
    update(r, [&](int i) { return r[i] ^ a[i]; });
  }

  POLYBATCH_DEVICE Mask differ(Row a, Row b) const {
    Registers sum;
    each([&](int i) { sum[i] = a[i] ^ b[i]; });
    settle(sum);
    Mask seen = 0;
    each([&](int i) { seen |= sum[i]; });
    return seen;
  }

  POLYBATCH_DEVICE void reduce_operand(Row r, int length) const {
    if (length <= kWidth) return;
    Registers sum;
    const Row top = r + (length - kWidth);
    each([&](int i) { sum[i] = top[i]; });
    POLYBATCH_ROLLED
    for (int k = length - kWidth - 1; k >= 0; --k) shift_in(sum, r[k]);
    each([&](int i) { r[i] = sum[i]; });
  }

  POLYBATCH_DEVICE void multiply(Row r, Row a) const {
    Registers sum = {}, factor;
    each([&](int i) { factor[i] = a[i]; });
    u32 next = r[kWidth - 1];
    POLYBATCH_ROLLED
    for (int k = kWidth - 1; k >= 0; --k) {
      const u32 coefficient = next;
      if (k > 0) next = r[k - 1];  // a step ahead, to hide the wait for memory
      shift_in(sum, 0);
      each([&](int i) { Lanes::accumulate(sum[i], coefficient, factor[i]); });
    }
    each([&](int i) { r[i] = sum[i]; });
  }

  /// Squaring spreads the coefficients out, and the upper half of them need no reduction.
  POLYBATCH_DEVICE void square(Row r, bool times_x) const {
    Registers sum;
    each([&](int i) { sum[i] = i % 2 == 0 ? r[kWidth / 2 + i / 2] : 0; });
    POLYBATCH_ROLLED
    for (int k = kWidth / 2 - 2; k >= 0; k -= 2) {
      const u32 upper = r[k + 1], lower = r[k];
      shift_in(sum, 0);
      shift_in(sum, upper);
      shift_in(sum, 0);
      shift_in(sum, lower);
    }
    if (times_x) shift_in(sum, 0);
    each([&](int i) { r[i] = sum[i]; });
  }

  POLYBATCH_DEVICE static void prepare_frobenius(Row /*x_to_p*/) {}
  POLYBATCH_DEVICE void frobenius(Row r) const { square(r, false); }

  /// The heads stand just above the registers: f's is always 1, and g's starts as 0.
  POLYBATCH_DEVICE Mask coprime(Row r) const {
    Registers f, g;
    each([&](int i) { g[i] = r[i]; });
    settle(g);
    each([&](int i) { f[i] = tail_[i]; });
    const Lanes lanes;
    Pivot<Lanes> pivot(bit_length(kWidth));
    u32 head = 0;
    POLYBATCH_ROLLED
    for (int left = 2 * n_; left > 0; --left) {
      const Step<Lanes> step = pivot.next(lanes, Lanes::one(), head);
      each([&](int i) { step.apply(lanes, f[i], g[i]); });
      head = g[kWidth - 1];
      each([&](int i) { g[i] = i > 0 ? g[i - 1] : 0; });  // this only renames registers
    }
    return pivot.coprime();
  }

  /// Reduces r modulo f itself, for the caller to read.
  POLYBATCH_DEVICE void finish(Row r) const {
    Registers sum;
    each([&](int i) { sum[i] = r[i]; });
    settle(sum);
    const Row lowered = r + -gap();
    each([&](int i) {
      if (i >= gap()) lowered[i] = sum[i];
    });
  }

 private:
  POLYBATCH_INLINE static constexpr int room(int longest) { return most(kWidth, round_up(longest, 32)); }
  POLYBATCH_DEVICE int gap() const { return kWidth - n_; }

  /// From the top down, so that each result can take the register that the last one freed.
  template <class Visit>
  POLYBATCH_DEVICE static void each(Visit visit) {
    POLYBATCH_UNROLL
    for (int i = kWidth - 1; i >= 0; --i) visit(i);
  }

  /// r[i] = value(i). The loads of a group go out together, which they cannot once a store may alias them.
  template <class Value>
  POLYBATCH_DEVICE static void update(Row r, Value value) {
    constexpr int kGroup = kWidth % 16 == 0 ? 16 : 8;
    POLYBATCH_ROLLED
    for (int first = 0; first < kWidth; first += kGroup) {
      u32 group[kGroup];
      POLYBATCH_UNROLL
      for (int i = 0; i < kGroup; ++i) group[i] = value(first + i);
      POLYBATCH_UNROLL
      for (int i = 0; i < kGroup; ++i) r[first + i] = group[i];
    }
  }

  /// sum = sum x + constant, modulo F.
  POLYBATCH_DEVICE void shift_in(Registers& sum, u32 constant) const {
    const u32 overflow = sum[kWidth - 1];
    POLYBATCH_UNROLL
    for (int i = kWidth - 1; i > 0; --i) sum[i] = ThreadOps<u32>::xor_and(sum[i - 1], overflow, tail_[i]);
    sum[0] = ThreadOps<u32>::xor_and(constant, overflow, tail_[0]);
  }

  POLYBATCH_DEVICE void settle(Registers& sum) const {
    POLYBATCH_ROLLED
    for (int k = gap(); k > 0; --k) shift_in(sum, 0);
  }

  Arena<Row>& arena_;
  int n_, room_;
  Registers tail_;  // F without its leading term
};

}  // namespace polybatch::kernels::gpu
