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

/// Factors that combination(a, b, c) has prepared from values in 0..p-1, with which combine() gives a x + b y
/// + c z, or twice that in the lanes of `doubled`.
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
