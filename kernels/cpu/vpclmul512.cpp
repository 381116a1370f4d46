// AVX-512 with VPCLMULQDQ, whose carry-less products take eight problems, or eight words of one, at a time.
#include "kernels/algorithms/karatsuba.hpp"
#include "kernels/cpu/avx512.hpp"
#include "kernels/cpu/instruction_set.hpp"
#include "kernels/cpu/packed_trials.hpp"

namespace polybatch::kernels {
namespace {

struct Vpclmul512Ops : Avx512<struct Vpclmul512>::Lanes<u64> {
  struct Sum {
    __m512i even, odd;
  };

  POLYBATCH_INLINE static void accumulate(Sum& sum, Vector a, Vector b) {
    sum.even ^= _mm512_clmulepi64_epi128(__m512i(a), __m512i(b), 0x00);
    sum.odd ^= _mm512_clmulepi64_epi128(__m512i(a), __m512i(b), 0x11);
  }
  POLYBATCH_INLINE static Wide<Vector> halves(Sum sum) {
    return {Vector(_mm512_maskz_unpacklo_epi64(0xff, sum.even, sum.odd)),
            Vector(_mm512_maskz_unpackhi_epi64(0xff, sum.even, sum.odd))};
  }
};

}  // namespace

InstructionSet with_vpclmul512(InstructionSet kernels) {
  kernels.wide_trial = PackedTrials<Vpclmul512Ops>::run;
  kernels.wide_lanes = 8;
  kernels.long_kernels.wide_multiply = Karatsuba<Vpclmul512Ops>::multiply;
  return kernels;
}

}  // namespace polybatch::kernels
