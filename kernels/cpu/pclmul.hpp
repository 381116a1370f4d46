// Carry-less products on x86, two problems at a time.
#pragma once
#include <immintrin.h>

#include "kernels/cpu/vector_ops.hpp"

namespace polybatch::kernels {

template <class Isa>
struct PclmulOps : VectorOps<u64, 16, Isa> {
  using Vector = typename VectorOps<u64, 16, Isa>::Vector;
  struct Sum {
    __m128i first, second;
  };

  POLYBATCH_INLINE static void accumulate(Sum& sum, Vector a, Vector b) {
    sum.first ^= _mm_clmulepi64_si128(__m128i(a), __m128i(b), 0x00);
    sum.second ^= _mm_clmulepi64_si128(__m128i(a), __m128i(b), 0x11);
  }
  POLYBATCH_INLINE static Wide<Vector> halves(Sum sum) {
    return {Vector(_mm_unpacklo_epi64(sum.first, sum.second)),
            Vector(_mm_unpackhi_epi64(sum.first, sum.second))};
  }
};

}  // namespace polybatch::kernels
