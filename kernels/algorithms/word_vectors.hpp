// A long polynomial over GF(2) as a row of vectors, whose lanes are neighbouring words.
#pragma once
#include "kernels/common.hpp"

namespace polybatch::kernels {

/// `Ops` is that of PackedRing, with one to eight lanes. Its Sum holds the products of the even lanes and
/// then those of the odd ones, or with one lane the two halves of the product.
template <class Ops>
struct WordVectors {
  using Vector = typename Ops::Vector;
  static constexpr int kWords = sizeof(Vector) / 8;

  POLYBATCH_INLINE static Vector load(const void* from) {
    Vector v;
    __builtin_memcpy(&v, from, sizeof v);
    return v;
  }
  POLYBATCH_INLINE static void store(void* to, Vector v) { __builtin_memcpy(to, &v, sizeof v); }

  /// v times x^64, with the top word of the vector below it.
  POLYBATCH_INLINE static Vector raised(Vector below, Vector v) {
    if constexpr (kWords == 1) {
      return below;
    } else if constexpr (kWords == 2) {
      return __builtin_shufflevector(below, v, 1, 2);
    } else if constexpr (kWords == 4) {
      return __builtin_shufflevector(__builtin_shufflevector(below, v, 2, 3, 4, 5), v, 1, 4, 3, 6);
    } else {
      return __builtin_shufflevector(below, v, 7, 8, 9, 10, 11, 12, 13, 14);
    }
  }

  /// v times the word that fills `splat` is low + x^64 high.
  POLYBATCH_INLINE static Wide<Vector> times_word(Vector v, Vector splat) {
    typename Ops::Sum sum{};
    Ops::accumulate(sum, v, splat);
    const auto [low, high] = sum;
    return {Vector(low), Vector(high)};
  }

  /// The two vectors of a square, which has no cross terms.
  POLYBATCH_INLINE static Wide<Vector> squared(Vector v) {
    static_assert(kWords <= 4);
    if constexpr (kWords == 4) v = __builtin_shufflevector(v, v, 0, 2, 1, 3);
    return times_word(v, v);
  }

  /// even^2 + x odd^2. `Ops` may have a quicker way.
  POLYBATCH_INLINE static Wide<Vector> interleaved(Vector even, Vector odd) {
    if constexpr (requires { Ops::interleaved(even, odd); }) {
      return Ops::interleaved(even, odd);
    } else {
      const Wide<Vector> lower = squared(even), upper = squared(odd);
      return {lower.low | (upper.low + upper.low), lower.high | (upper.high + upper.high)};
    }
  }
};

template <class Vector>
POLYBATCH_INLINE Wide<Vector> operator^(Wide<Vector> a, Wide<Vector> b) {
  return {a.low ^ b.low, a.high ^ b.high};
}

}  // namespace polybatch::kernels
