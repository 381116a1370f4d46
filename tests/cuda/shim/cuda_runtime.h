// Lets a C++ compiler read the kernels: CUDA's keywords, built-in functions and launch call.
#pragma once
#include <bit>
#include <cstdint>
#include <utility>

#include "tests/cuda/shim/cuda_runtime_api.h"
#include "tests/cuda/shim/fibers.hpp"

// NOLINTBEGIN(bugprone-reserved-identifier)
#define __CUDA_ARCH_LIST__ 750
#define __global__
#define __device__
#define __constant__
#define __grid_constant__
#define __forceinline__ inline
#define __launch_bounds__(...)
// The threads of a block are fibers of one host thread, which runs one block at a time.
#define __shared__ thread_local

using shim::blockDim, shim::blockIdx, shim::threadIdx;

inline void __syncthreads() { shim::meet_block(); }
inline void __syncwarp() { shim::meet_warp(0); }

template <class T>
T __shfl_sync(unsigned /*lanes*/, T value, int source) {
  return static_cast<T>(shim::meet_warp(value)[source & 31]);
}

template <class T>
T __shfl_xor_sync(unsigned lanes, T value, int distance) {
  return __shfl_sync(lanes, value, static_cast<int>(threadIdx.x) ^ distance);
}

inline unsigned __ballot_sync(unsigned /*lanes*/, bool vote) {
  unsigned bits = 0;
  for (int lane = 0; const std::uint64_t other : shim::meet_warp(vote ? 1 : 0)) bits |= other << lane++;
  return bits;
}

inline int __any_sync(unsigned lanes, bool vote) { return __ballot_sync(lanes, vote) != 0 ? 1 : 0; }

inline void atomicOr(unsigned* word, unsigned bits) { *word |= bits; }
inline void atomicMin(unsigned* word, unsigned value) { *word = value < *word ? value : *word; }
inline void atomicMax(unsigned* word, unsigned value) { *word = value > *word ? value : *word; }
inline unsigned atomicAdd(unsigned* word, unsigned value) { return (*word += value) - value; }
template <class T>
T atomicExch(T* word, T value) {
  return std::exchange(*word, value);
}
inline unsigned __ldg(const unsigned* word) { return *word; }
inline int __clz(unsigned x) { return std::countl_zero(x); }
inline int __clzll(std::uint64_t x) { return std::countl_zero(x); }
inline int __popc(unsigned x) { return std::popcount(x); }
inline int __popcll(std::uint64_t x) { return std::popcount(x); }
inline int __ffsll(std::uint64_t x) { return x == 0 ? 0 : std::countr_zero(x) + 1; }
inline unsigned __umulhi(unsigned a, unsigned b) { return std::uint64_t{a} * b >> 32; }

inline unsigned __funnelshift_r(unsigned low, unsigned high, unsigned shift) {
  return (std::uint64_t{high} << 32 | low) >> (shift & 31);
}

inline unsigned __byte_perm(unsigned low, unsigned high, unsigned picks) {
  unsigned result = 0;
  for (int i = 0; i < 4; ++i)
    result |= ((std::uint64_t{high} << 32 | low) >> 8 * (picks >> 4 * i & 7) & 255) << 8 * i;
  return result;
}
// NOLINTEND(bugprone-reserved-identifier)

namespace shim {

cudaError_t load_kernels();
cudaError_t launch(const cudaLaunchConfig_t& config, const std::function<void()>& thread);

}  // namespace shim

template <class Kernel>
cudaError_t cudaFuncGetAttributes(cudaFuncAttributes* /*attributes*/, Kernel* /*kernel*/) {
  return shim::load_kernels();
}

template <class Kernel, class... Arguments>
cudaError_t cudaLaunchKernelEx(const cudaLaunchConfig_t* config, Kernel* kernel,
                               const Arguments&... arguments) {
  return shim::launch(*config, [&] { kernel(arguments...); });
}
