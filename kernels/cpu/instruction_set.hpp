// The CPU kernels as compiled for one instruction set. They allocate nothing: each call works in the
// `scratch` that it is given, which is aligned to 64 bytes.
#pragma once
#include "kernels/jobs.hpp"

namespace polybatch::kernels {

/// The multiples of irreducibles of one degree, to be crossed off a segment of the sieve.
struct SieveStep {
  const u64* base;  // the first polynomial of the segment
  int degree;
  int width;  // the segment has 2^(width - 2) places, a bit each
  int depth;  // the degree of the irreducibles
  const u32* irreducibles;
  std::size_t count;
};

struct InstructionSet {
  const char* name;
  /// How many problems one pass of the coefficient kernels takes over Z_p.
  int (*lanes)(u64 p);
  /// The cycles that a word product of PackedRing takes for one problem, roughly.
  int carryless_cycles;
  /// Enough for any call below at this degree.
  std::size_t (*scratch_bytes)(u64 p, int degree, bool frobenius);

  void (*compute)(const Batch& batch, void* scratch);
  /// Both set passed[i] to 0 or 1. The packed form is for GF(2).
  void (*trial)(const Candidates& candidates, const Trial& trial, u8* passed, void* scratch);
  void (*packed_trial)(const Candidates& candidates, const Trial& trial, u8* passed, void* scratch);
  void (*cross_off)(const SieveStep& step, u64* places);
  /// Takes blocks from `block` up to `end` while `found`, of `capacity` words, has room for a whole one.
  /// Advances `block`, and returns how many it found.
  std::size_t (*generate)(const Generator& generator, u64& block, u64 end, u64* found, std::size_t capacity,
                          void* scratch);
};

// Each is defined only where the target architecture has it.
extern const InstructionSet kPortable, kAvx2, kAvx512, kNeon;

}  // namespace polybatch::kernels
