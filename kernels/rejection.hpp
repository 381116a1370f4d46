// The rejection test of a search for CRCs: a quick look for any error of fewer than `distance` bits that a
// polynomial fails to detect. What it rejects certainly falls short. What it passes needs the exact test.
#pragma once
#include "kernels/common.hpp"

namespace polybatch::kernels {

/// Candidates come in Koopman's notation, a word each. host/crc/rejection_plan.hpp chooses the work.
struct Rejection {
  int width;     // 2 to 64
  int distance;  // at least 3, and at least 5 if there are rounds
  u32 length;    // the data bits, at least 1

  u32 patterns;  // how many errors of up to three data bits to try, in the candidate's own lane

  int rounds;                  // how many times to put residues in buckets, with all lanes on one candidate
  u32 residues;                // the most in a round
  int residue_bits, sum_bits;  // of the numbers of their buckets; together at most the width

  friend bool operator==(const Rejection&, const Rejection&) = default;
};

inline constexpr int kMostRejectionLanes = 32;

/// The words of scratch, as wide as a residue, for this many lanes.
POLYBATCH_INLINE constexpr std::size_t rejection_scratch_words(int residue_bits, int sum_bits, int lanes) {
  return (std::size_t{1} << residue_bits) + (std::size_t{1} << sum_bits) + 3 * kMostRejectionLanes +
         lanes * lanes;
}

}  // namespace polybatch::kernels
