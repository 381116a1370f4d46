// Plain arithmetic on long polynomials over GF(2), on the packed kernels of an instruction set that has
// carry-less products.
#pragma once
#include "host/core/poly.hpp"
#include "kernels/cpu/instruction_set.hpp"

namespace polybatch {

// Times are cycles of a Zen 3, roughly.
double karatsuba_cycles(const kernels::InstructionSet& cpu, std::size_t words);
double packed_gcd_cycles(const kernels::InstructionSet& cpu, std::size_t words);

/// The length at which Karatsuba's method takes operands of so many words.
int padded_words(const kernels::InstructionSet& cpu, std::size_t words);

/// By the schoolbook method, Karatsuba's or a transform. Neither operand is 0.
Poly packed_product(const kernels::InstructionSet& cpu, PolyView f, PolyView g);
Poly packed_gcd(const kernels::InstructionSet& cpu, PolyView f, PolyView g);
/// Its time follows the length of the quotient times that of m.
Poly packed_remainder(const kernels::InstructionSet& cpu, PolyView f, PolyView m);

/// The number of terms.
int weight_of(PolyView f);

/// Adds to the first words of `to`. The rows do not overlap.
void add_words(Word* to, std::span<const Word> from);

}  // namespace polybatch
