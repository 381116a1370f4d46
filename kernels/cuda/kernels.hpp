// The kernels, as the host code calls them. Each function enqueues its launches in a slot's stream, and
// every pointer here is a device address.
#pragma once
#include "kernels/cuda/planes.hpp"
#include "kernels/cuda/slot.hpp"
#include "kernels/jobs.hpp"
#include "kernels/odd_generator.hpp"

namespace polybatch::kernels::gpu {

/// The compute capability, times ten, of the oldest GPU that this build has code for.
int oldest_architecture();
/// Fails if the current device cannot run this build's kernels.
cudaError_t load_kernels();

/// gcd, invmod, xgcd or resultant, on planes by record.
struct EuclidJob {
  Op op;
  u64 p, count;
  int degree;
  Plane f, g, results[3];
};

int max_euclid_degree(u64 p);
void run_euclid(Slot& slot, const EuclidJob& job);

/// mulmod or powmod, on planes by tile. The result may take the place of an operand.
struct ModularJob {
  Op op;
  u64 p, count;
  int degree, modulus_degree;
  /// The exponent is `exponent_bits` bits of g from `first_bit`, or 2^(exponent_bits - 1) if g has no data.
  int first_bit, exponent_bits;
  Plane f, g, modulus, result;
};

int max_modular_degree(u64 p);
/// The most bits of an exponent that one launch should take.
int max_exponent_bits(const Slot& slot, u64 p, int modulus_degree);
void run_modular(Slot& slot, const ModularJob& job);

/// lfsr, on planes by tile.
struct MasseyJob {
  u64 p, count;
  int terms;
  Plane sequences, recurrences;
};

int max_massey_terms(u64 p);
void run_massey(Slot& slot, const MasseyJob& job);

/// The members of a list: items[i], or first + i if there is no array.
struct Items {
  const u32* items;
  u32 first, count;
  const u32* counted;  // if set, the length is there, and `count` is only a bound

  POLYBATCH_INLINE u32 operator()(u32 i) const { return items != nullptr ? items[i] : first + i; }
  /// Only on the device.
  POLYBATCH_INLINE u32 size() const { return counted != nullptr ? *counted : count; }
};

/// Lists are compacted in tiles of this many items.
inline constexpr u32 kTileItems = kWarp * kWarp;

/// A bit for each item of a list, which says whether to keep it.
struct Marks {
  u32* words;
  u32 count;  // of items, at least 1

  static std::size_t bytes(u32 count) { return (count / kTileItems + std::size_t{1}) * kWarp * sizeof(u32); }
  POLYBATCH_INLINE u32 word_count() const { return (count + kWarp - 1) / kWarp; }
};

/// Writes the marked items to `kept`, in order, and returns that list. `totals` is scratch memory.
Items compact(Slot& slot, Items items, const u32* marks, u32* totals, u32* kept, u32* kept_count);
inline std::size_t totals_bytes(u32 count) { return Marks::bytes(count) / kWarp; }
/// Replaces each of the bounds by how many of the ascending items are below it.
void locate_items(Slot& slot, Items items, u32* bounds, u32 count);
/// Adds to each number all those before it.
void prefix_sums(Slot& slot, u32* numbers, u32 count);

/// Polynomials that exist only as numbers. Over GF(2), number i is the one at place i of the sieve's
/// segment that `base` opens. Over Z_p it is `base` plus i, where no digit of the sum carries.
struct Numbering {
  const u64* base;
  u32 parity;  // GF(2): of the terms of `base`
  u32 radix;   // Z_p: p, or 2^32 - 1 if that is less

  /// Removes the lowest digit of a number.
  POLYBATCH_INLINE u32 take_digit(u32& number) const {
    const u32 digit = number % radix;
    number /= radix;
    return digit;
  }
};

struct TrialJob {
  u64 p;
  int degree;
  Trial trial;
  Items items;
  // The first of these that is set gives the polynomials.
  Plane rows;        // by tile, in trial_format()
  const u64* words;  // over GF(2), a word for each
  Numbering numbering;
  u32* passed;  // the marks of `items`
};

int max_trial_degree(u64 p);
PlaneFormat trial_format(u64 p, int degree);
void run_trial_kernel(Slot& slot, const TrialJob& job);
/// Marks the polynomials over GF(2) that neither x nor x + 1 divides.
void mark_rootless(Slot& slot, const u64* words, Marks marks);

/// Marks those of the numbers from `first` on that are free of small factors.
struct SieveJob {
  static constexpr int kMaxPrimes = 15;

  u64 p;
  int degree, depth;
  Numbering numbering;
  u32 first;  // over GF(2), a multiple of 32
  Marks open;

  // Over GF(2). The irreducibles of degree d are those from starts[d] to starts[d + 1].
  int segment_bits;
  const u32* irreducibles;
  u32 starts[kSegmentBits];

  // Over Z_p. A candidate whose norm, raised to one of these exponents, is 1 cannot be primitive.
  int exponent_count;
  u64 exponents[kMaxPrimes];
};

void run_sieve(Slot& slot, const SieveJob& job);

/// A piece of the unordered search: `count` blocks from `first`.
template <class Tables>
struct BlockPiece {
  Tables generator;
  u64 first;
  u32 count;
  u64* taken;  // [Generator::kWords][count]: the lanes that give a result
  Marks live;  // the blocks in which any does
  u32* ends;   // how many do, and after prefix_sums() where the block's results end
};

using GeneratorJob = BlockPiece<Generator>;
using OddGeneratorJob = BlockPiece<OddGenerator>;

/// Over GF(2), results lack their constant term, so that those of degree 32 fit 32 bits. Over Z_p they are
/// words.
inline std::size_t generated_bytes(int degree) { return degree <= 32 ? sizeof(u32) : sizeof(u64); }
void choose_lanes(Slot& slot, const GeneratorJob& job);
void run_generator(Slot& slot, const GeneratorJob& job, Items live_blocks, void* results);
void choose_lanes(Slot& slot, const OddGeneratorJob& job);
void run_generator(Slot& slot, const OddGeneratorJob& job, Items live_blocks, void* results);
/// Replaces each of the bounds, which are blocks of the piece, by where its results begin.
void locate_blocks(Slot& slot, const u32* ends, u32* bounds, u32 count);

}  // namespace polybatch::kernels::gpu
