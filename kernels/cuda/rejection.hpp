// The rejection test of CRCs on a GPU: its limits, its job and its kernel. Nothing here
// needs CUDA's headers.
#pragma once
#include "kernels/cuda/feeder.hpp"
#include "kernels/rejection.hpp"

namespace polybatch::kernels::gpu {

/// What a piece holds for each multiprocessor: 128 warps, since they end at very different times.
inline constexpr u64 kPieceCrcs = 1 << 12;

/// The most instructions of a thread for a pattern, and of a warp for 32 residues and their share of
/// clearing.
inline constexpr u64 kPatternInstructions = 16, kResidueInstructions = 32;

/// Of one thread, if none of its warp's candidates is ever rejected.
inline u64 rejection_instructions(const Rejection& job) {
  return kPatternInstructions * job.patterns + kResidueInstructions * job.rounds * job.residues + 4096;
}

/// As much of the test as one launch has time for. The patterns and the buckets may each take half.
inline Rejection within_launch(Rejection job) {
  constexpr u32 kMostResidues = kLaunchInstructions / 2 / kResidueInstructions;
  job.patterns = least<u32>(job.patterns, kLaunchInstructions / 2 / kPatternInstructions);
  job.residues = least(job.residues, kMostResidues);
  job.rounds = least<int>(job.rounds, kMostResidues / most(job.residues, 1U));
  return job;
}

inline std::size_t rejection_word_bytes(const Rejection& job) { return job.width <= 32 ? 4 : 8; }

/// Of one warp, in whole lines of the cache.
inline std::size_t rejection_scratch_bytes(const Rejection& job) {
  if (job.rounds == 0) return 0;
  const auto words = static_cast<int>(rejection_scratch_words(job.residue_bits, job.sum_bits, kWarp));
  return rejection_word_bytes(job) * round_up(words, kWarp);
}

/// As Feeder::stage(). The test must be within a launch. The job's results are a byte for each candidate.
JobPointer stage_rejection(Feeder& feeder, const Rejection& test, std::span<const u64> candidates);

/// Sets passed[i] to 0 or 1. The pointers are device addresses, and a candidate has rejection_word_bytes().
void run_rejection(Slot& slot, const Rejection& job, const std::byte* candidates, u64 count, u8* passed);

}  // namespace polybatch::kernels::gpu
