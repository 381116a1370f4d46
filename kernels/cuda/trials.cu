// One trial of irreducibility or primitivity on a list of candidates.
#include "kernels/algorithms/packed_ring.hpp"
#include "kernels/algorithms/sieve.hpp"
#include "kernels/algorithms/trials.hpp"
#include "kernels/cuda/carryless.cuh"
#include "kernels/cuda/marks.cuh"
#include "kernels/cuda/rings.cuh"

namespace polybatch::kernels::gpu {

struct Packed {
  using Field = PackedBinary;

  /// The taps are the same for the whole warp, and an array in the ring would push it out of the registers.
  struct SharedTaps {
    POLYBATCH_DEVICE u8& operator[](int i) const {
      __shared__ u8 taps[kMaxRingDegree / 64 + 1];
      return taps[i];
    }
  };

  struct Ring : PackedRing<CarrylessOps, WarpRow<u64>, SharedTaps> {
    POLYBATCH_DEVICE Ring(Field::Lanes /*lanes*/, Arena<WarpRow<u64>>& arena, int degree, int /*longest*/)
        : PackedRing(arena, degree) {}
    static int size(int longest, int residues, bool /*frobenius*/) {
      return PackedRing::size(longest, residues);
    }
  };
};

/// The coefficients that a ring needs of its modulus: bit-sliced rings know the leading one.
template <class Field>
POLYBATCH_INLINE int modulus_length(int degree) {
  return Field::kProblems > 1 ? degree : degree + 1;
}

template <class Field>
POLYBATCH_DEVICE void load_candidates(const TrialJob& job, const Problems<Field>& problems,
                                      WarpRow<typename Field::Unit> modulus) {
  using Unit = typename Field::Unit;
  const u32 first = static_cast<u32>(problems.first());
  u32 items[Field::kProblems];
  POLYBATCH_UNROLL
  for (int j = 0; j < Field::kProblems; ++j) items[j] = job.items(first + problems.record(j));

  POLYBATCH_ROLLED
  for (int unit = 0; unit * Field::kPerUnit < modulus_length<Field>(job.degree); ++unit) {
    const WarpRow<Unit> elements = modulus + unit * Field::kProblems;
    if (job.rows.data != nullptr) {
      const Unit* column = static_cast<const Unit*>(job.rows.data) + unit * kWarp;
      problems.gather(elements,
                      [&](int j) { return column[static_cast<u32>(tile_index(items[j], job.rows.units))]; });
    } else if (Field::kProblems > 1 && job.words != nullptr) {
      const Unit* halves = reinterpret_cast<const Unit*>(job.words) + unit;
      problems.gather(elements, [&](int j) { return halves[2 * items[j]]; });
    } else if constexpr (Field::kPerUnit == 1) {
      elements[0] = static_cast<Unit>(job.numbering.base[unit] + job.numbering.take_digit(items[0]));
    } else {
      const int bit = unit * Field::kPerUnit;
      const auto base = static_cast<Unit>(job.numbering.base[bit / 64] >> bit % 64);
      const u32 varying = unit == 0 ? ~u32{0} : 0;
      problems.gather(elements,
                      [&](int j) { return base | (varying & sieve_ending(items[j], job.numbering.parity)); });
    }
  }
}

/// Over Z_p, asking for 16 or 12 blocks allows 128 or 168 registers, and keeps the assembler from spilling to
/// fit more.
template <class Field>
inline constexpr int kLeastBlocks = Field::kPerUnit > 1                 ? 0
                                    : sizeof(typename Field::Unit) == 4 ? 16
                                                                        : 12;

/// The power trial has its own kernel, as it needs far fewer registers than the others.
template <class Kind, bool kPower>
__global__ void __launch_bounds__(kWarp, kLeastBlocks<typename Kind::Field>)
    trial_kernel(u64 first_block, TrialJob job, MontgomeryConstants constants, Scratch scratch) {
  using Field = typename Kind::Field;
  const u32 count = job.items.size();
  if ((first_block + blockIdx.x) * kWarp * Field::kProblems >= count) return;  // the grid is for the bound
  const Problems<Field> problems(first_block + blockIdx.x, count);
  auto arena = scratch.arena<typename Field::Unit>();
  typename Kind::Ring ring(Field::lanes(constants), arena, job.degree, modulus_length<Field>(job.degree));
  load_candidates(job, problems, ring.modulus());
  ring.set_modulus();

  typename Field::Unit passed;
  if constexpr (kPower) {
    passed = power_trial(ring, job.trial);
  } else {
    passed = product_trial<(Field::kPerUnit > 1)>(ring, job.trial);
  }

  // Problem j of the 32 lanes makes one word of marks, which lane j stores.
  u32 own_bits = 0;
  POLYBATCH_ROLLED
  for (u32 j = 0; j < Field::kProblems; ++j) {
    const u32 bits = __ballot_sync(kAllLanes, (passed >> j & 1) != 0);
    if (j == threadIdx.x) own_bits = bits;
  }
  if (threadIdx.x < Field::kProblems)
    set_marks({job.passed, job.items.size()}, static_cast<u32>(problems.first() / kWarp) + threadIdx.x,
              own_bits);
}

__global__ void __launch_bounds__(kWarp) root_kernel(u64 first_block, const u64* words, Marks marks) {
  const u32 tile = static_cast<u32>(first_block) + blockIdx.x;
  u32 own_bits = 0;
  POLYBATCH_UNROLL
  for (u32 j = 0; j < kWarp; ++j) {
    const u64 f = words[least(tile * kTileItems + kWarp * j + threadIdx.x, marks.count - 1)];
    const u32 bits = __ballot_sync(kAllLanes, (static_cast<u32>(f) & __popcll(f) & 1) != 0);
    if (j == threadIdx.x) own_bits = bits;
  }
  set_marks(marks, tile * kWarp + threadIdx.x, own_bits);
}

void mark_rootless(Slot& slot, const u64* words, Marks marks) {
  launch(slot, "launching the test for roots", {pieces_of(marks.count, kTileItems), kWarp, 0, 512},
         root_kernel, words, marks);
}

/// Roughly what a thread takes for a trial of this length.
inline u64 trial_instructions(u64 p, u64 n, bool power, u64 length) {
  const u64 words = n / 64 + 1;
  if (p == 2 && n > kWidestSlices)
    return (power ? length : length + n / 8) * 200 * words * (words + 2) + 40 * n * words;
  const u64 product = with_field(p, [&]<class Field>(Field) { return product_instructions<Field>(n); });
  return product * (power || p == 2 ? length + 2 : bit_length(p) + n + 2 * length);
}

template <class Kind>
void run_trial_as(Slot& slot, const TrialJob& job) {
  using Field = typename Kind::Field;
  const bool power = job.trial.kind == Trial::power;
  const int residues = power || job.trial.kind == Trial::norms ? 2 : job.p == 2 ? 3 : 4;
  launch_ring<Field>(slot, "launching a trial", power ? trial_kernel<Kind, true> : trial_kernel<Kind, false>,
                     job, job.items.count,
                     Kind::Ring::size(modulus_length<Field>(job.degree), residues, !power),
                     trial_instructions(job.p, job.degree, power, job.trial.length));
}

int max_trial_degree(u64 p) {
  // The longest trials are a power with an exponent near p^n, and Rabin's.
  return largest_degree([&](u64 n) {
    return most(trial_instructions(p, n, true, n * bit_length(p - 1)), trial_instructions(p, n, false, n)) /
           (p == 2 ? 2 : 1);
  });
}

PlaneFormat trial_format(u64 p, int degree) {
  return ring_format(p, degree, p == 2 && degree <= kWidestSlices ? degree : degree + 1);
}

void run_trial_kernel(Slot& slot, const TrialJob& job) {
  if (job.p != 2) {
    if (packing_of(job.p) == Packing::narrow) return run_trial_as<InMemory<u32>>(slot, job);
    return run_trial_as<InMemory<u64>>(slot, job);
  }
  if (job.degree <= 32) return run_trial_as<Sliced<32>>(slot, job);
  if (job.degree <= 40) return run_trial_as<Sliced<40>>(slot, job);  // where complete searches end
  if (job.degree <= kWidestSlices) return run_trial_as<Sliced<kWidestSlices>>(slot, job);
  run_trial_as<Packed>(slot, job);
}

}  // namespace polybatch::kernels::gpu
