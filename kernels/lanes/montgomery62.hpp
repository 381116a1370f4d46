// Montgomery arithmetic for p < 2^62 in vectors that multiply only 32-bit halves. A value is two limbs of 31
// bits and the radix is 2^62, so four products of limbs fit a lane: they are added up column by column, and
// the carries wait for the reduction.
#pragma once
#include "kernels/lanes/montgomery.hpp"

namespace polybatch::kernels {

/// `Pairs` has 64-bit lanes, with mul32 of their low halves and by_sign().
template <class Pairs>
class Montgomery62 {
 public:
  using Ops = Pairs;
  using Vector = typename Ops::Vector;
  using Constants = MontgomeryConstants;
  static constexpr int kRadixBits = 62;

  /// low + (left + right) 2^31 + high 2^62. It has room for three products, or for two after accumulate().
  struct Sum {
    Vector low, left, right, high;

    POLYBATCH_INLINE Sum operator+(const Sum& other) const {
      return {low + other.low, left + other.left, right + other.right, high + other.high};
    }
  };

  POLYBATCH_INLINE explicit Montgomery62(const Constants& c)
      : p_(Ops::splat(c.p)),
        p_low_(Ops::splat(c.p & kLimb)),
        p_high_(Ops::splat(c.p >> 31)),
        minus_inverse_(Ops::splat(0 - c.inverse)) {}

  POLYBATCH_INLINE Vector add(Vector a, Vector b) const { return fold(a + b, p_); }
  POLYBATCH_INLINE Vector sub(Vector a, Vector b) const { return Ops::by_sign(a - b, a - b + p_, a - b); }
  POLYBATCH_INLINE Vector mul(Vector a, Vector b) const { return fold(reduce(product(a, b)), p_); }
  POLYBATCH_INLINE Vector cross(Vector a, Vector x, Vector b, Vector y) const {
    return total(product(a, x) + product(p_ - b, y));
  }

  POLYBATCH_INLINE static Combination<Vector> combination(Vector a, Vector b, Vector c) {
    return {a, b, c, Vector{}};
  }
  POLYBATCH_INLINE Vector combine(const Combination<Vector>& of, Vector x, Vector y, Vector z) const {
    return total(product(of.a, x) + product(of.b, y) + product(of.c, z));
  }

  POLYBATCH_INLINE void accumulate_first(Sum& sum, Vector a, Vector b) const { sum = sum + product(a, b); }
  /// Leaves the lower columns far below one product, and the highest below 2 p. That was below 2 p, and each
  /// product adds less than p.
  POLYBATCH_INLINE void accumulate(Sum& sum, Vector a, Vector b) const {
    accumulate_first(sum, a, b);
    const Vector middle = sum.left + sum.right + (sum.low >> 31);
    sum = {sum.low & kLimb, middle & kLimb, Vector{}, fold(sum.high + (middle >> 31), p_ + p_)};
  }
  POLYBATCH_INLINE Vector total(const Sum& sum) const { return fold(fold(reduce(sum), p_ + p_), p_); }

 private:
  static constexpr u64 kLimb = (u64{1} << 31) - 1;

  POLYBATCH_INLINE static Sum product(Vector a, Vector b) {
    const Vector a_low = a & kLimb, a_high = a >> 31, b_low = b & kLimb, b_high = b >> 31;
    return {Ops::mul32(a_low, b_low), Ops::mul32(a_low, b_high), Ops::mul32(a_high, b_low),
            Ops::mul32(a_high, b_high)};
  }

  /// sum / R, below p + sum / R. Each column takes one more product, and has 2^34 to spare for a carry.
  POLYBATCH_INLINE Vector reduce(const Sum& sum) const {
    const Vector first = Ops::mul32(sum.low, minus_inverse_) & kLimb;
    const Vector left = sum.left + Ops::mul32(first, p_high_) + ((sum.low + Ops::mul32(first, p_low_)) >> 31);
    const Vector second = Ops::mul32(left + sum.right, minus_inverse_) & kLimb;
    // The low limbs of the two middle columns are now both 0, or add up to 2^31.
    const Vector right = sum.right + Ops::mul32(second, p_low_) + kLimb;
    return sum.high + Ops::mul32(second, p_high_) + (left >> 31) + (right >> 31);
  }

  /// From below 2 m to below m, for m up to 2^63.
  POLYBATCH_INLINE static Vector fold(Vector x, Vector m) { return Ops::by_sign(x - m, x, x - m); }

  Vector p_, p_low_, p_high_, minus_inverse_;
};

}  // namespace polybatch::kernels
