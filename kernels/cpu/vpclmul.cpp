// AVX2 with VPCLMULQDQ, whose carry-less products take four problems, or four words of one, at a time.
#include <immintrin.h>

#include "kernels/cpu/instruction_set.hpp"
#include "kernels/cpu/long_kernels.hpp"
#include "kernels/cpu/packed_kernels.hpp"
#include "kernels/cpu/packed_trials.hpp"
#include "kernels/cpu/pclmul.hpp"

namespace polybatch::kernels {
namespace {

struct Vpclmul {
  using Carryless = PclmulOps<Vpclmul>;

  template <class Vector>
  POLYBATCH_INLINE static bool any(Vector v) {
    return _mm256_testz_si256(__m256i(v), __m256i(v)) == 0;
  }
};

struct VpclmulOps : VectorOps<u64, 32, Vpclmul> {
  struct Sum {
    __m256i even, odd;
  };

  POLYBATCH_INLINE static void accumulate(Sum& sum, Vector a, Vector b) {
    sum.even ^= _mm256_clmulepi64_epi128(__m256i(a), __m256i(b), 0x00);
    sum.odd ^= _mm256_clmulepi64_epi128(__m256i(a), __m256i(b), 0x11);
  }
  POLYBATCH_INLINE static Wide<Vector> halves(Sum sum) {
    return {Vector(_mm256_unpacklo_epi64(sum.even, sum.odd)),
            Vector(_mm256_unpackhi_epi64(sum.even, sum.odd))};
  }

  /// A table spreads each nibble to a byte, in two thirds of the time that products take on a Zen 3.
  POLYBATCH_INLINE static Wide<Vector> interleaved(Vector even, Vector odd) {
    const Vector spread{0x1514111005040100, 0x5554515045444140, 0x1514111005040100, 0x5554515045444140};
    const auto nibbles = [&](int shift) POLYBATCH_INLINE_LAMBDA {
      return _mm256_shuffle_epi8(__m256i(spread), __m256i(even >> shift & 0x0f0f0f0f0f0f0f0f)) |
             _mm256_shuffle_epi8(__m256i(spread << 1), __m256i(odd >> shift & 0x0f0f0f0f0f0f0f0f));
    };
    const __m256i low = nibbles(0), high = nibbles(4);
    const __m256i first = _mm256_unpacklo_epi8(low, high), second = _mm256_unpackhi_epi8(low, high);
    return {Vector(_mm256_permute2x128_si256(first, second, 0x20)),
            Vector(_mm256_permute2x128_si256(first, second, 0x31))};
  }
};

}  // namespace

InstructionSet with_vpclmul(InstructionSet kernels) {
  kernels.wide_trial = PackedTrials<VpclmulOps>::run;
  kernels.wide_lanes = 4;
  kernels.single = PackedKernels<Vpclmul, VpclmulOps>::compute;
  kernels.long_kernels = long_kernels<VpclmulOps>();
  return kernels;
}

}  // namespace polybatch::kernels
