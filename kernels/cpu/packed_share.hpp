// How many problems over GF(2), at the end of a batch, are cheaper packed than bit-sliced.
#pragma once
#include "kernels/cpu/instruction_set.hpp"

namespace polybatch::kernels {

std::size_t packed_share(const InstructionSet& kernels, const Batch& batch);
std::size_t packed_share(const InstructionSet& kernels, const Candidates& candidates, const Trial& trial);

/// How many differences x^(p^i) - x the trial multiplies together for its gcd, or 0 if it has none.
int gcd_terms(const Trial& trial);

}  // namespace polybatch::kernels
