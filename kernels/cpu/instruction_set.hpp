// The CPU kernels as compiled for one instruction set. They allocate nothing: each call works in the
// `scratch` that it is given, which is aligned to 64 bytes.
#pragma once
#include "kernels/jobs.hpp"
#include "kernels/long_jobs.hpp"
#include "kernels/odd_generator.hpp"
#include "kernels/rejection.hpp"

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

/// The same over Z_p, where the segment has p^width places, a byte each, and p^depth is at most 2^16.
struct OddSieveStep {
  static constexpr int kMaxWidth = 12, kMaxDepth = 10, kMostLanes = 32;

  u64 p;
  const u64* base;
  int degree, width, depth;
  const u16* irreducibles;    // [coefficient < depth][stride]; they are monic
  std::size_t count, stride;  // the stride is a multiple of kMostLanes
};

/// What a coefficient takes in a lane.
enum class LaneWidth : u8 { bit, bits16, bits31, bits32, bits64 };

POLYBATCH_INLINE constexpr LaneWidth lane_width(u64 p) {
  if (p == 2) return LaneWidth::bit;
  if (p >> 16 == 0) return LaneWidth::bits16;
  if (p >> 31 == 0) return LaneWidth::bits31;
  return p >> 32 == 0 ? LaneWidth::bits32 : LaneWidth::bits64;
}

/// Where factor() reports each irreducible factor.
struct FactorSink {
  void* list;
  void (*add)(void* list, Words factor, int multiplicity);
};

/// The scratch of single() and factor(), for polynomials of up to this many words.
POLYBATCH_INLINE constexpr int single_scratch_words(int words) { return 25 * (words + 2); }

/// The scratch of multiply(): none for the schoolbook method, and otherwise that of a transform, a point of
/// which costs about 75 products of words.
POLYBATCH_INLINE std::size_t product_scratch_words(Words f, Words g) {
  const std::size_t points = std::size_t{1} << bit_length(f.size + g.size - 1);
  return std::size_t{1} * f.size * g.size <= 75 * points ? 0 : 4 * points;
}

/// A trial over GF(2), short of its gcd. If it has one, each candidate that has passed so far gets its two
/// rows of `pairs` written, and passes only if those are coprime.
using PackedTrial = void(const Candidates& candidates, const Trial& trial, u8* passed, u64* pairs,
                         void* scratch);

struct InstructionSet {
  const char* name;
  /// How many problems one pass of the coefficient kernels takes over Z_p.
  int (*lanes)(u64 p);
  /// The cycles that a word product of PackedRing takes for one problem, roughly.
  int carryless_cycles;
  /// Enough for any call but the last four, at this degree.
  std::size_t (*scratch_bytes)(u64 p, int degree, bool frobenius);

  void (*compute)(const Batch& batch, void* scratch);
  /// Sets passed[i] to 0 or 1.
  void (*trial)(const Candidates& candidates, const Trial& trial, u8* passed, void* scratch);
  PackedTrial* packed_trial;
  /// The same on more than two problems at a time, if the processor can, and how many.
  PackedTrial* wide_trial = nullptr;
  std::size_t wide_lanes = 0;
  void (*cross_off)(const SieveStep& step, u64* places);
  /// Takes blocks from `block` up to `end` while `found`, of `capacity` words, has room for a whole one.
  /// Advances `block`, and returns how many it found.
  std::size_t (*generate)(const Generator& generator, u64& block, u64 end, u64* found, std::size_t capacity,
                          void* scratch);
  // Those two over Z_p.
  void (*cross_off_odd)(const OddSieveStep& step, u8* places);
  std::size_t (*generate_odd)(const OddGenerator& generator, u64& block, u64 end, u64* found,
                              std::size_t capacity);
  /// Sets passed[i] to 0 or 1. Its scratch has rejection_scratch_words() words for kMostRejectionLanes.
  void (*reject)(const Rejection& job, const u64* candidates, std::size_t count, u8* passed, void* scratch);

  // One problem over GF(2). Their scratch needs no alignment.
  /// The results lie in the scratch, and end in no zero word.
  void (*single)(Op op, const Words* operands, Words* results, u64* scratch);
  /// f has a constant term and a positive degree, ends in no zero word, and has at most 128 words.
  void (*factor)(Words f, FactorSink sink, u64* scratch);
  /// Writes all f.size + g.size words. Neither size is 0.
  void (*multiply)(Words f, Words g, u64* product, u64* scratch);
  LongKernels long_kernels;
};

// Each is defined only where the target architecture has it.
extern const InstructionSet kPortable, kAvx2, kAvx512, kNeon;
InstructionSet with_vpclmul(InstructionSet kernels);
InstructionSet with_vpclmul512(InstructionSet kernels);
/// `full_rate`: whether the processor does as many 52-bit products in a cycle as 32-bit ones. If not, primes
/// of 51 to 62 bits stay with the latter.
InstructionSet with_ifma(InstructionSet avx512, bool full_rate);

}  // namespace polybatch::kernels
