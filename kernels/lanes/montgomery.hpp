// Montgomery arithmetic on values in 0..p-1. Sums of products are reduced once, at the end.
//
// `Ops` supplies the types Scalar and Vector, splat, any, select, and what each class names below.
#pragma once
#include "kernels/common.hpp"

namespace polybatch::kernels {

/// For the radix R = 2^bits. Computed on the host.
struct MontgomeryConstants {
  u64 p, inverse, one, square;  // p^-1 mod 2^64, R mod p, R^2 mod p
};

/// Negative `bits` stand for the radix -2^-bits.
POLYBATCH_INLINE MontgomeryConstants montgomery_constants(u64 p, int bits) {
  u64 inverse = p;  // right to 3 bits, and each Newton step doubles that
  for (int i = 0; i < 5; ++i) inverse *= 2 - p * inverse;
  const auto power = static_cast<u64>((__uint128_t{1} << most(bits, -bits)) % p);
  const u64 one = bits < 0 ? p - power : power;
  return {p, inverse, one, static_cast<u64>(__uint128_t{one} * one % p)};
}

/// Factors that combination(a, b, c) has prepared, with which combine() gives a x + b y + c z, or twice that
/// in the lanes of `doubled`.
template <class Vector>
struct Combination {
  Vector a, b, c, doubled;
};

/// Any odd p that fits a lane. Needs Ops::wide(a, b), Ops::high(a, b) and
/// Ops::add_if_less(a, b, x, y) = a < b ? x + y : x.
template <class Operations>
class Montgomery {
 public:
  using Ops = Operations;
  using Vector = typename Ops::Vector;
  using Constants = MontgomeryConstants;
  /// Minus the sum, modulo p R: subtraction needs no test for overflow when p is close to R.
  using Sum = Wide<Vector>;
  static constexpr int kRadixBits = 8 * sizeof(typename Ops::Scalar);

  POLYBATCH_INLINE explicit Montgomery(const Constants& c)
      : p_(Ops::splat(c.p)), inverse_(Ops::splat(c.inverse)) {}

  POLYBATCH_INLINE Vector sub(Vector a, Vector b) const { return Ops::add_if_less(a, b, a - b, p_); }
  POLYBATCH_INLINE Vector add(Vector a, Vector b) const { return sub(a, p_ - b); }
  POLYBATCH_INLINE Vector mul(Vector a, Vector b) const { return reduce(Ops::wide(a, b)); }

  /// a x - b y
  POLYBATCH_INLINE Vector cross(Vector a, Vector x, Vector b, Vector y) const {
    Sum difference = Ops::wide(a, x);
    accumulate(difference, b, y);
    return reduce(difference);
  }

  POLYBATCH_INLINE Combination<Vector> combination(Vector a, Vector b, Vector c) const {
    return {a, sub(Vector{}, b), sub(Vector{}, c), Vector{}};
  }
  POLYBATCH_INLINE Vector combine(const Combination<Vector>& of, Vector x, Vector y, Vector z) const {
    Sum sum = Ops::wide(of.a, x);
    accumulate(sum, of.b, y);
    accumulate(sum, of.c, z);
    return reduce(sum);
  }

  POLYBATCH_INLINE void accumulate_first(Sum& sum, Vector a, Vector b) const { accumulate(sum, a, b); }
  POLYBATCH_INLINE void accumulate(Sum& sum, Vector a, Vector b) const {
    const Sum product = Ops::wide(a, b);
    sum.high = sub(sum.high, Ops::add_if_less(sum.low, product.low, product.high, Ops::splat(1)));
    sum.low -= product.low;
  }
  POLYBATCH_INLINE Vector total(Sum sum) const { return sub(Ops::high(sum.low * inverse_, p_), sum.high); }

 private:
  POLYBATCH_INLINE Vector reduce(Sum x) const { return sub(x.high, Ops::high(x.low * inverse_, p_)); }

  Vector p_, inverse_;
};

/// p < 2^31 in the low half of 64-bit lanes, where a product needs no shuffle and two can be added
/// without overflow. Needs Ops::mul32 and Ops::signed_mul32 of the low halves, and Ops::min32 of each half.
///
/// cross() and combine() leave their results loose: signed 32-bit values strictly between -p and p, so zero
/// still has one form. They, mul() and the second operand of sub() accept loose values.
template <class Operations>
class Montgomery31 {
 public:
  using Ops = Operations;
  using Vector = typename Ops::Vector;
  using Constants = MontgomeryConstants;
  using Sum = Vector;  // below p R
  static constexpr int kRadixBits = 32;

  POLYBATCH_INLINE explicit Montgomery31(const Constants& c)
      : p_(Ops::splat(c.p)), high_p_(Ops::splat(c.p << 32)), minus_inverse_(Ops::splat(0 - c.inverse)) {}

  POLYBATCH_INLINE Vector add(Vector a, Vector b) const { return fold(a + b, p_); }
  POLYBATCH_INLINE Vector sub(Vector a, Vector b) const { return add(a, p_ - tight(b)); }
  POLYBATCH_INLINE Vector mul(Vector a, Vector b) const { return tight(loose(Ops::signed_mul32(a, b))); }
  POLYBATCH_INLINE Vector cross(Vector a, Vector x, Vector b, Vector y) const {
    return loose(Ops::signed_mul32(centred(tight(a)), x) - Ops::signed_mul32(centred(tight(b)), y));
  }

  /// A loose result needs factors whose magnitudes add up to at most p. Where they exceed it, their doubles
  /// do not: a magnitude m becomes at most p - 2 m.
  POLYBATCH_INLINE Combination<Vector> combination(Vector a, Vector b, Vector c) const {
    const Vector size = magnitude(a) + magnitude(b) + magnitude(c);
    const Vector doubled = Vector{} - ((p_ - size) >> 63);
    return {centred(add(a, a & doubled)), centred(add(b, b & doubled)), centred(add(c, c & doubled)),
            doubled};
  }
  POLYBATCH_INLINE Vector combine(const Combination<Vector>& of, Vector x, Vector y, Vector z) const {
    return loose(Ops::signed_mul32(of.a, x) + Ops::signed_mul32(of.b, y) + Ops::signed_mul32(of.c, z));
  }

  POLYBATCH_INLINE void accumulate_first(Sum& sum, Vector a, Vector b) const { sum += Ops::mul32(a, b); }
  POLYBATCH_INLINE void accumulate(Sum& sum, Vector a, Vector b) const {
    sum = fold(sum + Ops::mul32(a, b), high_p_);
  }
  POLYBATCH_INLINE Vector total(Sum sum) const {
    return fold((sum + Ops::mul32(Ops::mul32(sum, minus_inverse_), p_)) >> 32, p_);
  }

 private:
  /// From below 2 m to below m: where x < m, the difference wraps around and loses the comparison.
  POLYBATCH_INLINE static Vector fold(Vector x, Vector m) { return Ops::min32(x, x - m); }

  /// sum / R, for a signed sum of magnitude below p^2. Each of the two terms gives less than p / 2.
  POLYBATCH_INLINE Vector loose(Vector sum) const {
    return (sum + Ops::signed_mul32(Ops::mul32(sum, minus_inverse_), p_)) >> 32;
  }
  POLYBATCH_INLINE Vector tight(Vector x) const { return Ops::min32(x, (x + p_) & 0xffffffff); }
  POLYBATCH_INLINE Vector magnitude(Vector x) const { return Ops::min32(x, p_ - x); }
  /// Between -p/2 and p/2. Only the low half is meaningful.
  POLYBATCH_INLINE Vector centred(Vector x) const {
    const Vector half = p_ >> 1;
    return fold(x + half, p_) - half;
  }

  Vector p_, high_p_, minus_inverse_;
};

/// p < 256 in 16-bit lanes. A value t below 2^16 has no high word, so with m = t / p mod 2^16, the high word
/// of m p is t / -2^16 mod p, exactly and in range: two products, of which a fixed factor absorbs one.
/// With kLazy, a whole sum of products is such a t; otherwise each is reduced, and only those are summed.
template <class Operations, bool kLazy>
class Montgomery8 {
 public:
  using Ops = Operations;
  using Vector = typename Ops::Vector;
  using Constants = MontgomeryConstants;
  using Sum = Vector;
  static constexpr int kRadixBits = -16;

  /// Whether sums of this many products are safe.
  POLYBATCH_INLINE static bool holds(u64 p, u64 terms) {
    return p < 256 && terms * (p - 1) * (kLazy ? p : 1) < 1 << 16;
  }

  POLYBATCH_INLINE explicit Montgomery8(const Constants& c)
      : p_(Ops::splat(c.p)), inverse_(Ops::splat(c.inverse)), quotient_(Ops::splat((1 << 16) / c.p)) {}

  POLYBATCH_INLINE Vector add(Vector a, Vector b) const { return fold(a + b); }
  POLYBATCH_INLINE Vector sub(Vector a, Vector b) const { return add(a, p_ - b); }
  POLYBATCH_INLINE Vector mul(Vector a, Vector b) const { return Ops::high(scaled(a) * b, p_); }
  POLYBATCH_INLINE Vector cross(Vector a, Vector x, Vector b, Vector y) const {
    return kLazy ? Ops::high(scaled(a) * x + scaled(p_ - b) * y, p_) : add(mul(a, x), mul(p_ - b, y));
  }
  POLYBATCH_INLINE void accumulate_first(Sum& sum, Vector a, Vector b) const { accumulate(sum, a, b); }
  POLYBATCH_INLINE void accumulate(Sum& sum, Vector a, Vector b) const { sum += kLazy ? a * b : mul(a, b); }
  POLYBATCH_INLINE Vector total(Sum sum) const {
    return kLazy ? Ops::high(sum * inverse_, p_) : fold(sum - Ops::high(sum, quotient_) * p_);
  }

 private:
  /// Ops::low is the plain product, in a form that the compiler does not regroup.
  POLYBATCH_INLINE Vector scaled(Vector a) const { return Ops::low(a, inverse_); }
  POLYBATCH_INLINE Vector fold(Vector x) const { return x - p_ < x ? x - p_ : x; }

  Vector p_, inverse_, quotient_;
};

}  // namespace polybatch::kernels
