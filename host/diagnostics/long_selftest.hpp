// The kernels for long polynomials over GF(2) depend on the shape of the modulus, which no random batch
// varies.
#pragma once
#include "host/diagnostics/selftest.hpp"

namespace polybatch::diagnostics {

/// Adds a power under each kind of reduction to the outcome, if the instruction set has those kernels.
void check_long_powers(const kernels::InstructionSet& cpu, Checked& outcome);

}  // namespace polybatch::diagnostics
