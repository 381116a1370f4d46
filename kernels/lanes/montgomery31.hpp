// Montgomery arithmetic for p < 2^31 in 32-bit lanes. The spare bit lets products be added without carries,
// in 64-bit lanes that hold the even and the odd problems apart.
//
// cross() and combine() leave their results loose: signed, and strictly between -p and p, so that zero still
// has one form. They, mul() and the second operand of sub() accept loose values.
#pragma once
#include "kernels/lanes/montgomery.hpp"

namespace polybatch::kernels {

/// `Pairs` has 64-bit lanes, with mul32 and signed_mul32 of their low halves, high_half(v) to move the other
/// one there, and high_halves(even, odd) to interleave those of two vectors.
template <class Operations, class Pairs>
class Montgomery31 {
  using Pair = typename Pairs::Vector;

 public:
  using Ops = Operations;
  using Vector = typename Ops::Vector;
  using Constants = MontgomeryConstants;
  static constexpr int kRadixBits = 32;

  /// Below p R after each accumulate().
  struct Sum {
    Pair even, odd;

    POLYBATCH_INLINE Sum operator+(Sum other) const { return {even + other.even, odd + other.odd}; }
  };

  POLYBATCH_INLINE explicit Montgomery31(const Constants& c)
      : p_(Ops::splat(c.p)),
        half_(Ops::splat(c.p / 2)),
        high_p_(Pairs::splat(c.p << 32)),
        minus_inverse_(Pairs::splat(0 - c.inverse)) {}

  POLYBATCH_INLINE Vector add(Vector a, Vector b) const { return fold(a + b, p_); }
  POLYBATCH_INLINE Vector sub(Vector a, Vector b) const { return tight(a - tight(b)); }
  POLYBATCH_INLINE Vector mul(Vector a, Vector b) const { return tight(loose(signed_product(a, b))); }
  POLYBATCH_INLINE Vector cross(Vector a, Vector x, Vector b, Vector y) const {
    return loose(signed_product(centred(a), x) + signed_product(-centred(b), y));
  }

  /// A loose result needs factors whose magnitudes add up to at most p. Where they exceed it, their doubles
  /// do not: a magnitude m becomes at most p - 2 m.
  POLYBATCH_INLINE Combination<Vector> combination(Vector a, Vector b, Vector c) const {
    const auto doubled = Vector(magnitude(a) + magnitude(b) + magnitude(c) > p_);
    const auto factor = [&](Vector x) POLYBATCH_INLINE_LAMBDA { return centred(x - ((p_ - x) & doubled)); };
    return {factor(a), factor(b), factor(c), doubled};
  }
  POLYBATCH_INLINE Vector combine(const Combination<Vector>& of, Vector x, Vector y, Vector z) const {
    return loose(signed_product(of.a, x) + signed_product(of.b, y) + signed_product(of.c, z));
  }

  POLYBATCH_INLINE void accumulate_first(Sum& sum, Vector a, Vector b) const {
    sum = sum + Sum{Pairs::mul32(Pair(a), Pair(b)), Pairs::mul32(odd(a), odd(b))};
  }
  POLYBATCH_INLINE void accumulate(Sum& sum, Vector a, Vector b) const {
    accumulate_first(sum, a, b);
    sum = {Pair(fold(Vector(sum.even), Vector(high_p_))), Pair(fold(Vector(sum.odd), Vector(high_p_)))};
  }
  POLYBATCH_INLINE Vector total(Sum sum) const {
    const auto cleared = [&](Pair x) POLYBATCH_INLINE_LAMBDA {
      return x + Pairs::mul32(Pairs::mul32(x, minus_inverse_), Pair(p_));
    };
    return fold(Vector(Pairs::high_halves(cleared(sum.even), cleared(sum.odd))), p_);
  }

 private:
  POLYBATCH_INLINE static Pair odd(Vector x) { return Pairs::high_half(Pair(x)); }
  POLYBATCH_INLINE static Sum signed_product(Vector a, Vector b) {
    return {Pairs::signed_mul32(Pair(a), Pair(b)), Pairs::signed_mul32(odd(a), odd(b))};
  }

  /// sum / R, for a signed sum of magnitude below p^2. Each of the two terms gives less than p / 2.
  POLYBATCH_INLINE Vector loose(Sum sum) const {
    const auto cleared = [&](Pair x) POLYBATCH_INLINE_LAMBDA {
      return x + Pairs::signed_mul32(Pairs::mul32(x, minus_inverse_), Pair(p_));
    };
    return Vector(Pairs::high_halves(cleared(sum.even), cleared(sum.odd)));
  }

  // Of the values that differ by multiples of p, all but the wanted one are larger or wrap around.
  /// From below 2 m to below m.
  POLYBATCH_INLINE static Vector fold(Vector x, Vector m) { return least(x, x - m); }
  /// From loose to 0..p-1.
  POLYBATCH_INLINE Vector tight(Vector x) const { return least(x, x + p_); }
  /// From loose to at most p / 2 in magnitude.
  POLYBATCH_INLINE Vector centred(Vector x) const { return fold(tight(x) + half_, p_) - half_; }
  POLYBATCH_INLINE Vector magnitude(Vector x) const { return least(x, p_ - x); }

  Vector p_, half_;
  Pair high_p_, minus_inverse_;
};

}  // namespace polybatch::kernels
