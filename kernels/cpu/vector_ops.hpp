// The `Ops` of a CPU vector, in the compiler's generic vector types. An instruction set overrides what it
// has better instructions for.
#pragma once
#include "kernels/common.hpp"

namespace polybatch::kernels {

/// `Isa` supplies any(v), and keeps the instantiations of different instruction sets apart.
template <class T, int kBytes, class Isa>
struct VectorOps {
  using Scalar = T;
  using Vector [[gnu::vector_size(kBytes)]] = T;

  POLYBATCH_INLINE static Vector splat(u64 x) { return Vector{} + static_cast<T>(x); }
  POLYBATCH_INLINE static bool any(Vector mask) { return Isa::any(mask); }
  POLYBATCH_INLINE static Vector xor_and(Vector a, Vector b, Vector c) { return a ^ (b & c); }
  POLYBATCH_INLINE static Vector select(Vector mask, Vector yes, Vector no) {
    return no ^ (mask & (yes ^ no));
  }
  POLYBATCH_INLINE static Vector add_if_less(Vector a, Vector b, Vector x, Vector y) {
    return x + (Vector(a < b) & y);
  }
  /// Chooses by the top bit of each lane of `sign`.
  POLYBATCH_INLINE static Vector by_sign(Vector sign, Vector negative, Vector other) {
    return decltype(sign < other)(sign) < 0 ? negative : other;
  }
};

/// Adds low() and wide() to an `Ops` that has high().
template <class Ops>
struct WithWide : Ops {
  using Vector = typename Ops::Vector;
  POLYBATCH_INLINE static Vector low(Vector a, Vector b) {
    Vector product = a * b;
#ifdef __x86_64__
    asm("" : "+v"(product));
#endif
    return product;
  }
  POLYBATCH_INLINE static Wide<Vector> wide(Vector a, Vector b) { return {a * b, Ops::high(a, b)}; }
};

/// The `Pairs` of Montgomery31, over the `Ops` of 64-bit lanes.
template <class Base>
struct PairOps : Base {
  using Vector = typename Base::Vector;

  POLYBATCH_INLINE static Vector mul32(Vector a, Vector b) { return (a & 0xffffffff) * (b & 0xffffffff); }
  POLYBATCH_INLINE static Vector signed_mul32(Vector a, Vector b) { return extended(a) * extended(b); }
  POLYBATCH_INLINE static Vector high_half(Vector a) { return a >> 32; }
  POLYBATCH_INLINE static Vector high_halves(Vector even, Vector odd) {
    return even >> 32 | (odd & ~u64{0} << 32);
  }

 private:
  POLYBATCH_INLINE static Vector extended(Vector a) { return ((a & 0xffffffff) ^ 0x80000000) - 0x80000000; }
};

/// The 32-bit lanes of Montgomery, from those pairs.
template <class Base, class Pairs>
struct HighFromPairs : Base {
  using Vector = typename Base::Vector;
  using Pair = typename Pairs::Vector;

  POLYBATCH_INLINE static Vector high(Vector a, Vector b) {
    const Pair odd = Pairs::mul32(Pairs::high_half(Pair(a)), Pairs::high_half(Pair(b)));
    return Vector(Pairs::high_halves(Pairs::mul32(Pair(a), Pair(b)), odd));
  }
};

/// The 64-bit lanes of Montgomery, from the four products of their halves.
template <class Pairs>
struct WideFromPairs : Pairs {
  using Vector = typename Pairs::Vector;

  POLYBATCH_INLINE static Wide<Vector> wide(Vector a, Vector b) {
    const Vector a_high = Pairs::high_half(a), b_high = Pairs::high_half(b), low = Pairs::mul32(a, b);
    const Vector left = Pairs::mul32(a_high, b) + (low >> 32);
    const Vector middle = Pairs::mul32(a, b_high) + (left & 0xffffffff);
    return {middle << 32 | (low & 0xffffffff), Pairs::mul32(a_high, b_high) + (left >> 32) + (middle >> 32)};
  }
  POLYBATCH_INLINE static Vector high(Vector a, Vector b) { return wide(a, b).high; }
};

}  // namespace polybatch::kernels
