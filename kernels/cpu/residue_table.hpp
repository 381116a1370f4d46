// The first trial over GF(2) without its squares and its gcd. Residues are linear, so those of a candidate
// modulo all the irreducibles of degree up to 7 are a sum of rows of a table, one for each of its nibbles.
#pragma once
#include "kernels/jobs.hpp"

namespace polybatch::kernels {

/// Whether the table can decide this trial, and sooner than the other kernels.
bool suits_residue_table(const Candidates& candidates, const Trial& trial);

/// Sets passed[i] to 0 or 1.
void trial_by_residue_table(const Candidates& candidates, const Trial& trial, u8* passed);

}  // namespace polybatch::kernels
