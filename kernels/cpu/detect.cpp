// Which instruction sets this processor has.
#include "kernels/cpu/cpu.hpp"

#if defined(__aarch64__) && defined(__linux__)
#include <asm/hwcap.h>
#include <sys/auxv.h>
#endif

namespace polybatch::kernels {

std::vector<CpuPath> cpu_paths() {
  std::vector<CpuPath> paths = {{"avx512", "needs an x86 processor with AVX-512 F, BW, DQ and VL"},
                                {"avx2", "needs an x86 processor with AVX2, BMI2 and PCLMULQDQ"},
                                {"neon", "needs a 64-bit Arm processor with PMULL"},
                                {"portable"}};
  const auto enable = [&paths](const InstructionSet& kernels) {
    for (CpuPath& path : paths)
      if (path.name == kernels.name) path = {kernels.name, "", &kernels};
  };
  enable(kPortable);
#if defined(POLYBATCH_NO_SIMD)
  for (CpuPath& path : paths)
    if (path.kernels == nullptr) path.problem = "was left out of this build by POLYBATCH_SIMD=OFF";
#elif defined(__x86_64__)
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2") &&
      __builtin_cpu_supports("pclmul")) {
    static const InstructionSet avx2 = __builtin_cpu_supports("vpclmulqdq") ? with_vpclmul(kAvx2) : kAvx2;
    enable(avx2);
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
        __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl")) {
      static const InstructionSet avx512 = [] {
        InstructionSet kernels = kAvx512;
        if (__builtin_cpu_supports("vpclmulqdq")) kernels = with_vpclmul512(with_vpclmul(kernels));
        if (__builtin_cpu_supports("avx512ifma")) kernels = with_ifma(kernels, __builtin_cpu_is("amd"));
        return kernels;
      }();
      enable(avx512);
    }
  }
#elif defined(__aarch64__) && defined(__linux__)
  if ((getauxval(AT_HWCAP) & HWCAP_PMULL) != 0) enable(kNeon);
#endif
  return paths;
}

}  // namespace polybatch::kernels
