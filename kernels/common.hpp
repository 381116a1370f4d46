// What lets one source serve the CPU's vectors and a CUDA thread.
//
// The CPU compiles these headers once per instruction set. The linker keeps one copy of each inline
// function, so all code here is either a template over a type of that instruction set or forced inline,
// and it calls nothing from the standard library.
#pragma once
#include <cstddef>
#include <cstdint>

#ifdef __CUDACC__
#define POLYBATCH_INLINE __host__ __device__ __forceinline__
#define POLYBATCH_FUNCTION POLYBATCH_INLINE
#else
#define POLYBATCH_INLINE [[gnu::always_inline]] inline
#define POLYBATCH_FUNCTION inline  // only for templates
#endif

#define POLYBATCH_INLINE_LAMBDA __attribute__((always_inline))

// For loops whose count is a constant, so that the arrays they index stay in registers.
#if defined(__CUDA_ARCH__)
#define POLYBATCH_UNROLL _Pragma("unroll")
#elif defined(__CUDACC__)
#define POLYBATCH_UNROLL
#else
#define POLYBATCH_UNROLL _Pragma("GCC unroll 16")
#endif

// For loops whose count is a constant only in CUDA.
#ifdef __CUDA_ARCH__
#define POLYBATCH_DEVICE_UNROLL POLYBATCH_UNROLL
#else
#define POLYBATCH_DEVICE_UNROLL
#endif

// For long loops in CUDA, which must not be copied out into more code than the cache holds.
#ifdef __CUDA_ARCH__
#define POLYBATCH_ROLLED _Pragma("unroll 1")
#else
#define POLYBATCH_ROLLED
#endif

namespace polybatch::kernels {

using u8 = std::uint8_t;
using u16 = std::uint16_t;
using u32 = std::uint32_t;
using u64 = std::uint64_t;

template <class T>
POLYBATCH_INLINE constexpr T least(T a, T b) {
  return a < b ? a : b;
}

template <class T>
POLYBATCH_INLINE constexpr T most(T a, T b) {
  return a < b ? b : a;
}

POLYBATCH_INLINE constexpr int round_up(int n, int unit) { return (n + unit - 1) / unit * unit; }

POLYBATCH_INLINE constexpr int bit_length(u64 x) {
  int length = 0;
  for (; x != 0; x >>= 1) ++length;
  return length;
}

POLYBATCH_INLINE bool bit_of(const u64* words, int k) { return (words[k / 64] >> (k % 64) & 1) != 0; }

/// The double-width product of two words.
template <class T>
struct Wide {
  T low, high;
};

/// Hands out rows of scratch memory. `Row` is a pointer, or anything that indexes and offsets like one.
template <class Row>
struct Arena {
  Row next;

  POLYBATCH_INLINE Row take(int count) {
    const Row row = next;
    next = next + count;
    return row;
  }
};

}  // namespace polybatch::kernels
