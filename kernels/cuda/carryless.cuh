// The carry-less product on the device: two clmad instructions where the toolkit and the card have them,
// otherwise integer products. Even a card that runs clmad on 2 lanes a clock gains: the integer form takes
// about 180 instructions on 64 lanes.
#pragma once
#include "kernels/cuda/fields.cuh"

#if defined(__CUDA_ARCH__) && !defined(POLYBATCH_NO_CLMAD)
#if __CUDA_ARCH__ >= 800 && __CUDACC_VER_MAJOR__ * 100 + __CUDACC_VER_MINOR__ >= 1303
#define POLYBATCH_CLMAD
#endif
#endif

namespace polybatch::kernels::gpu {

/// Some assemblers miscompile clmad when a factor is a constant. The host could change this zero, so no
/// factor that is xored with it can be one.
[[maybe_unused]] static __constant__ u64 opaque_zero = 0;

struct CarrylessOps : SoftCarrylessOps<Grid> {
  POLYBATCH_DEVICE static bool any(u64 mask) { return ThreadOps<u64>::any(mask); }

#ifdef POLYBATCH_CLMAD
  POLYBATCH_DEVICE static void accumulate(Sum& sum, u64 a, u64 b) {
    a ^= opaque_zero;
    b ^= opaque_zero;
    asm("clmad.lo.u64 %0, %1, %2, %0;" : "+l"(sum.low) : "l"(a), "l"(b));
    asm("clmad.hi.u64 %0, %1, %2, %0;" : "+l"(sum.high) : "l"(a), "l"(b));
  }
#endif
};

}  // namespace polybatch::kernels::gpu
