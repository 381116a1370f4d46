// AVX-512 with IFMA, whose 52-bit multipliers serve the primes above 2^31.
#include "kernels/cpu/avx512.hpp"
#include "kernels/cpu/instantiate.hpp"
#include "kernels/lanes/montgomery52.hpp"

namespace polybatch::kernels {
namespace {

struct IfmaOps : Avx512<struct Ifma>::Lanes<u64> {
  POLYBATCH_INLINE static Vector add_low(Vector sum, Vector a, Vector b) {
    return Vector(_mm512_madd52lo_epu64(__m512i(sum), __m512i(a), __m512i(b)));
  }
  POLYBATCH_INLINE static Vector add_high(Vector sum, Vector a, Vector b) {
    return Vector(_mm512_madd52hi_epu64(__m512i(sum), __m512i(a), __m512i(b)));
  }
};

/// Calls the function if these kernels take the problem, and says whether they did. Two limbs serve the
/// primes above 2^kTwoLimbs.
template <int kTwoLimbs, class Function>
bool with_limbs(u64 p, int terms, Function function) {
  if (Montgomery52<IfmaOps>::holds(p, terms)) {
    with_montgomery<IfmaOps, Montgomery52<IfmaOps>, 4, 1>(p, function);
    return true;
  }
  if (p >> kTwoLimbs == 0 || !Montgomery104<IfmaOps>::holds(p, terms)) return false;
  with_montgomery<IfmaOps, Montgomery104<IfmaOps>, 2, 1>(p, function);
  return true;
}

template <int kTwoLimbs>
InstructionSet preferring_limbs(InstructionSet set) {
  set.scratch_bytes = [](u64 p, int degree, bool frobenius) {
    std::size_t bytes = kAvx512.scratch_bytes(p, degree, frobenius);
    with_limbs<kTwoLimbs>(
        p, 2, [&](const auto& kernels) { bytes = most(bytes, kernels.scratch_bytes(degree, frobenius)); });
    return bytes;
  };
  set.compute = [](const Batch& batch, void* scratch) {
    const auto run = [&](const auto& kernels) { kernels.compute(batch, scratch); };
    if (!with_limbs<kTwoLimbs>(batch.p, longest_sum(batch), run)) kAvx512.compute(batch, scratch);
  };
  set.trial = [](const Candidates& all, const Trial& trial, u8* passed, void* scratch) {
    const auto run = [&](const auto& kernels) { kernels.trial(all, trial, passed, scratch); };
    if (!with_limbs<kTwoLimbs>(all.p, all.degree, run)) kAvx512.trial(all, trial, passed, scratch);
  };
  return set;
}

}  // namespace

InstructionSet with_ifma(InstructionSet avx512, bool full_rate) {
  return full_rate ? preferring_limbs<50>(avx512) : preferring_limbs<62>(avx512);
}

}  // namespace polybatch::kernels
