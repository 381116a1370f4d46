// The number of set bits in a word, or in each lane of a vector of words.
#pragma once
#include "kernels/common.hpp"

namespace polybatch::kernels {

template <class Scalar, class Vector>
POLYBATCH_INLINE Vector count_bits(Vector v) {
#ifdef __CUDA_ARCH__
  return sizeof(Scalar) == 4 ? __popc(v) : __popcll(v);
#else
#if defined(__POPCNT__) || defined(__aarch64__)
  if constexpr (sizeof(Vector) == sizeof(Scalar))
    return sizeof(Scalar) == 4 ? __builtin_popcount(v) : __builtin_popcountll(v);
#endif
  constexpr Scalar kOnes = ~Scalar{0};
  v -= v >> 1 & kOnes / 3;
  v = (v & kOnes / 5) + (v >> 2 & kOnes / 5);
  v = (v + (v >> 4)) & kOnes / 17;
  if constexpr (sizeof(Vector) == sizeof(Scalar)) {
    return v * (kOnes / 255) >> (8 * sizeof(Scalar) - 8);
  } else {
    POLYBATCH_UNROLL
    for (unsigned shift = 8; shift < 8 * sizeof(Scalar); shift *= 2) v += v >> shift;
    return v & 0xff;
  }
#endif
}

}  // namespace polybatch::kernels
