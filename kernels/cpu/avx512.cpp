// AVX-512 F, BW, DQ and VL, which every processor with AVX-512 since Skylake has.
#include "kernels/cpu/avx512.hpp"

#include "kernels/cpu/instantiate.hpp"

namespace polybatch::kernels {
namespace {

struct Skylake;

}  // namespace

constinit const InstructionSet kAvx512 = instantiate<Avx512<Skylake>>("avx512", 2);

}  // namespace polybatch::kernels
