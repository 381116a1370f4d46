// Which exponents k the unordered search takes. The conjugates of alpha^k have the rotations of k as their
// exponents, so each primitive polynomial comes from exactly one k that is coprime to 2^n - 1 and less than
// all its rotations: a Lyndon word, in which every suffix exceeds the prefix of the same length.
#pragma once
#include "kernels/jobs.hpp"

namespace polybatch::kernels {

/// A block whose number, as a word of degree - kBlockBits bits, can begin a Lyndon word.
struct LiveBlock {
  u64 number;
  int period;  // the least shift that maps the number onto itself
};

/// The first live block from `number` on. Past the last, its number is at least 2^(length - 1).
POLYBATCH_INLINE LiveBlock next_live_block(int degree, u64 number) {
  const int length = degree - Generator::kBlockBits;
  for (int shift = 1; shift < length; ++shift) {
    const u64 suffix = number & ((u64{1} << (length - shift)) - 1), prefix = number >> shift;
    if (suffix == prefix) return {number, shift};
    if (suffix < prefix) {
      // No block is live before this suffix has caught up. That changes the prefixes, so start again.
      number += prefix - suffix;
      shift = 0;
    }
  }
  return {number, length};
}

/// Sets, in kWords words, the lanes of a live block whose k is taken.
POLYBATCH_INLINE void taken_lanes(const Generator& generator, LiveBlock block, u64* lanes) {
  constexpr int kBits = Generator::kBlockBits;

  // The long suffixes are all in order if k ends above the periodic continuation of the block's number.
  u64 continued = block.number;
  for (int i = 0; i < kBits; ++i) continued = continued << 1 | (continued >> (block.period - 1) & 1);
  const int first = static_cast<int>(continued % (1 << kBits) + 1) / 2;
  const u64* ending =
      generator.endings + (block.number >> (generator.degree - 2 * kBits)) * Generator::kWords;
  POLYBATCH_UNROLL
  for (int w = 0; w < Generator::kWords; ++w) {
    const int skipped = most(first - 64 * w, 0);
    lanes[w] = skipped < 64 ? ending[w] & ~u64{0} << skipped : 0;
  }

  const u64 k = (block.number << kBits) + 1;
  for (int i = 0; i < generator.prime_count; ++i) {
    const Generator::Prime q = generator.primes[i];
    const u64 rest = k - static_cast<u64>(__uint128_t{k} * q.reciprocal >> 64) * q.value;  // below 2 q
    u64 gap = rest <= q.value ? q.value - rest : 2 * q.value - rest;
    if (gap == q.value) gap = 0;
    u64 lane = (gap % 2 == 0 ? gap : gap + q.value) / 2;  // the first at which q divides k + 2 lane
    if (lane >= Generator::kLanes) continue;
    POLYBATCH_UNROLL
    for (int w = 0; w < Generator::kWords; ++w) {
      if (lane < 64) lanes[w] &= ~(q.pattern << lane);
      lane += q.advance;
      lane = least(lane, lane - q.value);
    }
  }
}

}  // namespace polybatch::kernels
