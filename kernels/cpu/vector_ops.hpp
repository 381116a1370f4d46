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

/// The 32-bit lanes of Montgomery, from `Pairs`, the 64-bit lanes of Montgomery31.
template <class Base, class Pairs>
struct HighFromPairs : Base {
  using Vector = typename Base::Vector;
  using Pair = typename Pairs::Vector;

  POLYBATCH_INLINE static Vector high(Vector a, Vector b) {
    const Pair even = Pairs::mul32(Pair(a), Pair(b)), odd = Pairs::mul32(Pair(a) >> 32, Pair(b) >> 32);
    return Vector(even >> 32 | (odd & ~u64{0} << 32));
  }
};

}  // namespace polybatch::kernels
