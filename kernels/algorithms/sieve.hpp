// The sieve of the ascending search over GF(2).
//
// A segment is the 2^w polynomials that share all but their last w coefficients. Only those with
// f(0) = f(1) = 1 have a place in it: place i holds the one whose coefficients of x^2 to x^(w-1) spell i.
// Such an f is a multiple of the irreducible g exactly when f = g modulo g x (x + 1), so the places of the
// multiples form an affine space, which a Gray code walks with one xor a step.
#pragma once
#include "kernels/common.hpp"

namespace polybatch::kernels {

/// g x (x + 1), for a g of degree at most 29.
template <class Words>
POLYBATCH_INLINE Words sieve_stride(Words g) {
  return g << 1 ^ g << 2;
}

/// The place of the first multiple of each g, which are of degree `depth` <= w - 2. `base` is the
/// polynomial of degree n that opens the segment. `Words` is u32 or a vector of them.
template <class Words>
POLYBATCH_INLINE Words first_multiple(Words g, int depth, const u64* base, int n) {
  const Words stride = sieve_stride(g);
  Words remainder{};
  for (int i = n; i >= 0; --i) {
    remainder = remainder << 1 | static_cast<u32>(bit_of(base, i));
    remainder ^= (Words{} - (remainder >> (depth + 2))) & stride;
  }
  return (remainder ^ g) >> 2;
}

/// What takes the walk from multiple number `step` - 1 to number `step` > 0.
POLYBATCH_INLINE u32 next_multiple(u32 g, u32 step) { return sieve_stride(g) * (step & (0 - step)) >> 2; }

/// The last w coefficients of the polynomial at a place, given the parity of the terms before them.
POLYBATCH_INLINE u32 sieve_ending(u32 place, u32 parity) {
#ifdef __CUDA_ARCH__
  return place << 2 | ((__popc(place) ^ parity) & 1) << 1 | 1;
#else
  return place << 2 | (__builtin_parity(place) ^ parity) << 1 | 1;
#endif
}

}  // namespace polybatch::kernels
