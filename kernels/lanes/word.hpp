// The `Ops` of a single machine word: a CUDA thread's lane, and the CPU's where it has no better.
#pragma once
#include "kernels/common.hpp"

namespace polybatch::kernels {

/// `Tag` keeps the instantiations of different instruction sets apart.
template <class T, class Tag>
struct WordOps {
  using Scalar = T;
  using Vector = T;

  POLYBATCH_INLINE static T splat(u64 x) { return static_cast<T>(x); }
  POLYBATCH_INLINE static bool any(T mask) { return mask != 0; }
  POLYBATCH_INLINE static T xor_and(T a, T b, T c) { return a ^ (b & c); }
  POLYBATCH_INLINE static T select(T mask, T yes, T no) { return no ^ (mask & (yes ^ no)); }
  POLYBATCH_INLINE static T add_if_less(T a, T b, T x, T y) { return x + (y & (T{0} - T{a < b})); }
  POLYBATCH_INLINE static T high(T a, T b) { return wide(a, b).high; }
  POLYBATCH_INLINE static Wide<T> wide(T a, T b) {
    if constexpr (sizeof(T) == 8) {
      const __uint128_t product = __uint128_t{a} * b;
      return {static_cast<T>(product), static_cast<T>(product >> 64)};
    } else {
      const u64 product = u64{a} * b;
      return {static_cast<T>(product), static_cast<T>(product >> 32)};
    }
  }
};

/// The carry-less product of two 32-bit words, from integer products of every fourth bit. At most eight
/// terms meet in one place, so their carries stay within the three empty places above it.
POLYBATCH_INLINE u64 carryless_32(u32 a, u32 b) {
  u64 product = 0;
  POLYBATCH_UNROLL
  for (int k = 0; k < 4; ++k) {
    u64 part = 0;
    POLYBATCH_UNROLL
    for (int i = 0; i < 4; ++i) part ^= u64{a & 0x11111111U << i} * (b & 0x11111111U << ((k - i) & 3));
    product |= part & u64{0x1111111111111111} << k;
  }
  return product;
}

/// The carry-less product of two words, for processors with no such instruction (Karatsuba).
POLYBATCH_INLINE Wide<u64> carryless_64(u64 a, u64 b) {
  const u64 low = carryless_32(static_cast<u32>(a), static_cast<u32>(b));
  const u64 high = carryless_32(static_cast<u32>(a >> 32), static_cast<u32>(b >> 32));
  const u64 middle = carryless_32(static_cast<u32>(a ^ a >> 32), static_cast<u32>(b ^ b >> 32)) ^ low ^ high;
  return {low ^ middle << 32, high ^ middle >> 32};
}

/// The `Ops` of PackedRing on one word, without a carry-less instruction.
template <class Tag>
struct SoftCarrylessOps : WordOps<u64, Tag> {
  using Sum = Wide<u64>;

  POLYBATCH_INLINE static void accumulate(Sum& sum, u64 a, u64 b) {
    const Sum product = carryless_64(a, b);
    sum.low ^= product.low;
    sum.high ^= product.high;
  }
  POLYBATCH_INLINE static Wide<u64> halves(Sum sum) { return sum; }
};

}  // namespace polybatch::kernels
