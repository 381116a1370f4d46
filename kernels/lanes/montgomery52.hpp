// Montgomery arithmetic on multipliers of 52 bits, which read only that much of each 64-bit lane.
//
// `Ops` has add_low(sum, a, b) and add_high(sum, a, b), which add one half of the 104-bit product to a lane.
// The twelve bits above a half hold its carries until the reduction.
#pragma once
#include "kernels/lanes/montgomery.hpp"

namespace polybatch::kernels {

/// A value is one limb.
template <class Operations>
class Montgomery52 {
 public:
  using Ops = Operations;
  using Vector = typename Ops::Vector;
  using Constants = MontgomeryConstants;
  using Sum = Wide<Vector>;
  static constexpr int kRadixBits = 52;

  /// Whether sums of this many products are safe.
  POLYBATCH_INLINE static bool holds(u64 p, u64 terms) {
    return p >> 31 != 0 && p >> 50 == 0 && terms <= 4096;
  }

  POLYBATCH_INLINE explicit Montgomery52(const Constants& c)
      : p_(Ops::splat(c.p)), inverse_(Ops::splat(c.inverse)), quotient_(Ops::splat((u64{1} << 61) / c.p)) {}

  POLYBATCH_INLINE Vector add(Vector a, Vector b) const { return least(a + b, a + b - p_); }
  POLYBATCH_INLINE Vector sub(Vector a, Vector b) const { return tight(a - b); }
  POLYBATCH_INLINE Vector mul(Vector a, Vector b) const { return tight(reduce(plus(Sum{}, a, b))); }
  POLYBATCH_INLINE Vector cross(Vector a, Vector x, Vector b, Vector y) const {
    return tight(reduce(plus(plus(Sum{}, a, x), p_ - b, y)));
  }

  POLYBATCH_INLINE static Combination<Vector> combination(Vector a, Vector b, Vector c) {
    return {a, b, c, Vector{}};
  }
  POLYBATCH_INLINE Vector combine(const Combination<Vector>& of, Vector x, Vector y, Vector z) const {
    return tight(reduce(plus(plus(plus(Sum{}, of.a, x), of.b, y), of.c, z)));
  }

  POLYBATCH_INLINE static void accumulate_first(Sum& sum, Vector a, Vector b) { sum = plus(sum, a, b); }
  POLYBATCH_INLINE static void accumulate(Sum& sum, Vector a, Vector b) { sum = plus(sum, a, b); }
  /// A long sum reduces to a little over 2^60 at most, so Barrett's quotient is short by at most one.
  POLYBATCH_INLINE Vector total(Sum sum) const {
    const Vector x = reduce(sum) + p_, quotient = Ops::add_high(Vector{}, x >> 9, quotient_);
    return sub(Ops::add_low(x, quotient, -p_) & ~u64{0} >> 12, p_);
  }

 private:
  POLYBATCH_INLINE static Sum plus(Sum sum, Vector a, Vector b) {
    return {Ops::add_low(sum.low, a, b), Ops::add_high(sum.high, a, b)};
  }

  /// sum / R, signed. It is above -p, and for up to four products below p.
  POLYBATCH_INLINE Vector reduce(Sum sum) const {
    const Vector multiplier = Ops::add_low(Vector{}, sum.low, inverse_);
    return sum.high + (sum.low >> 52) - Ops::add_high(Vector{}, multiplier, p_);
  }

  /// From -p..p-1 to 0..p-1.
  POLYBATCH_INLINE Vector tight(Vector x) const { return least(x, x + p_); }

  Vector p_, inverse_, quotient_;
};

/// A value is two limbs, of 52 and 12 bits. The radix is so far above p that any sum reduces in one go.
template <class Operations>
class Montgomery104 {
 public:
  using Ops = Operations;
  using Vector = typename Ops::Vector;
  using Constants = MontgomeryConstants;
  static constexpr int kRadixBits = 104;

  /// low + middle 2^52 + high 2^104
  struct Sum {
    Vector low, middle, high;
  };

  /// Each product adds three halves to the middle column.
  POLYBATCH_INLINE static bool holds(u64 p, u64 terms) { return p >> 50 != 0 && terms <= 1360; }

  POLYBATCH_INLINE explicit Montgomery104(const Constants& c)
      : p_(Ops::splat(c.p)),
        p_top_(Ops::splat(c.p >> 52)),
        inverse_(Ops::splat(c.inverse)),
        minus_inverse_(Ops::splat(0 - c.inverse)) {}

  POLYBATCH_INLINE Vector sub(Vector a, Vector b) const { return Ops::add_if_less(a, b, a - b, p_); }
  POLYBATCH_INLINE Vector add(Vector a, Vector b) const { return sub(a, p_ - b); }
  POLYBATCH_INLINE Vector mul(Vector a, Vector b) const { return total(plus(Sum{}, a, b)); }
  POLYBATCH_INLINE Vector cross(Vector a, Vector x, Vector b, Vector y) const {
    return total(plus(plus(Sum{}, a, x), p_ - b, y));
  }

  POLYBATCH_INLINE static Combination<Vector> combination(Vector a, Vector b, Vector c) {
    return {a, b, c, Vector{}};
  }
  POLYBATCH_INLINE Vector combine(const Combination<Vector>& of, Vector x, Vector y, Vector z) const {
    return total(plus(plus(plus(Sum{}, of.a, x), of.b, y), of.c, z));
  }

  POLYBATCH_INLINE static void accumulate_first(Sum& sum, Vector a, Vector b) { sum = plus(sum, a, b); }
  POLYBATCH_INLINE static void accumulate(Sum& sum, Vector a, Vector b) { sum = plus(sum, a, b); }
  /// Adds the multiple of p that clears the low column, and takes away the one that clears the middle.
  POLYBATCH_INLINE Vector total(Sum sum) const {
    const Vector first = Ops::add_low(Vector{}, sum.low, minus_inverse_);
    const Vector carry = (sum.low + (~u64{0} >> 12)) >> 52;
    const Vector middle = Ops::add_high(sum.middle, first, p_) + Ops::add_low(carry, first, p_top_);
    const Vector second = Ops::add_low(Vector{}, middle, inverse_);
    return sub(Ops::add_high(sum.high, first, p_top_) + (middle >> 52),
               Ops::add_high(second * p_top_, second, p_));
  }

 private:
  POLYBATCH_INLINE static Sum plus(Sum sum, Vector a, Vector b) {
    const Vector a_top = a >> 52, b_top = b >> 52;
    return {
        Ops::add_low(sum.low, a, b),
        sum.middle + Ops::add_low(Ops::add_low(Ops::add_high(Vector{}, a, b), a_top, b), a, b_top),
        sum.high + Ops::add_low(Ops::add_high(Ops::add_high(Vector{}, a_top, b), a, b_top), a_top, b_top)};
  }

  Vector p_, p_top_, inverse_, minus_inverse_;
};

}  // namespace polybatch::kernels
