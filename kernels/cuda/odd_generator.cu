// The unordered search over Z_p. A warp takes a block, lists the lanes that give a result, and solves
// Newton's identities for 32 of those at a time, in registers.
#include "kernels/algorithms/newton_identities.hpp"
#include "kernels/cuda/arithmetic.cuh"
#include "kernels/cuda/generator_blocks.cuh"
#include "kernels/lanes/zp.hpp"

namespace polybatch::kernels::gpu {

/// For a modulus below 2^16, whose products fit 32 bits. A term of a sum is then one multiply-add, and the
/// sum needs one reduction.
class ShortMontgomery : public Montgomery<ThreadOps<u32>> {
 public:
  using Sum = u64;

  POLYBATCH_DEVICE explicit ShortMontgomery(const MontgomeryConstants& c)
      : Montgomery(c), modulus_(static_cast<u32>(c.p)), inverse_(static_cast<u32>(c.inverse)) {}

  // NOLINTBEGIN(bugprone-derived-method-shadowing-base-method): ZpLanes binds them statically
  POLYBATCH_DEVICE static void accumulate(Sum& sum, u32 a, u32 b) { sum = multiply_add(a, b, sum); }
  POLYBATCH_DEVICE u32 total(Sum sum) const {
    return sub(static_cast<u32>(sum >> 32), __umulhi(static_cast<u32>(sum) * inverse_, modulus_));
  }
  // NOLINTEND(bugprone-derived-method-shadowing-base-method)

 private:
  u32 modulus_, inverse_;
};

/// Modulo the generator's power of p, and modulo p.
struct OddModuli {
  MontgomeryConstants lifted, field;
};

class OddBlockWarp {
  using Lanes = ZpLanes<ShortMontgomery>;
  static constexpr int kMaxDegree = OddGenerator::kMaxDegree;
  static_assert(kMaxDegree == kWarp);

 public:
  struct Shared {
    u16 powers[2][kMaxDegree][kWarp];  // [turn][i][j]: coefficient i of alpha^((j + 1) block span)
    u16 lanes[Exponents::kLanes];
  };

  POLYBATCH_DEVICE OddBlockWarp(const OddGenerator& generator, const OddModuli& moduli, Shared& shared)
      : generator_(generator), lanes_(moduli.lifted), field_(moduli.field), shared_(shared) {
    POLYBATCH_ROLLED
    for (int i = 0; i < generator.exponents.degree; ++i)
      shared.powers[0][i][threadIdx.x] = i == 0 ? first_power(lanes_) : 0;
  }

  /// Moves the powers on to a later block. Thread j has the j-th.
  POLYBATCH_DEVICE void jump_to(u64 block) {
    const int n = generator_.exponents.degree;
    POLYBATCH_ROLLED
    for (u64 left = block - reached_; left != 0; left &= left - 1, turn_ ^= 1) {
      const u16* row = generator_.jumps + (__ffsll(left) - 1) * n * n * kWarp + threadIdx.x;
      POLYBATCH_ROLLED
      for (int i = 0; i < n; ++i, row += n * kWarp)
        shared_.powers[turn_ ^ 1][i][threadIdx.x] = jumped_power(
            lanes_, n, [&](int m) { return shared_.powers[turn_][m][threadIdx.x]; },
            [&](int m) { return row[m * kWarp]; });
    }
    reached_ = block;
  }

  /// Returns how many lanes are taken, whose words lie `stride` apart.
  POLYBATCH_DEVICE u32 list(const u64* taken, u64 stride) const {
    u32 count = 0;
    POLYBATCH_ROLLED
    for (int half = 0; half < 2 * Exponents::kWords; ++half) {
      const auto bits = static_cast<u32>(taken[stride * (half / 2)] >> 32 * (half % 2));
      const u32 own = u32{1} << threadIdx.x;
      if ((bits & own) != 0) shared_.lanes[count + __popc(bits & (own - 1))] = kWarp * half + threadIdx.x;
      count += __popc(bits);
    }
    __syncwarp();
    return count;
  }

  /// Writes the results of the `count` > 0 listed lanes.
  POLYBATCH_DEVICE void emit(u32 count, u64* results) const {
    const int n = generator_.exponents.degree;
    const auto p = static_cast<u32>(field_.p());
    POLYBATCH_ROLLED
    for (u32 first = 0; first < count; first += kWarp) {
      const u32 at = least(first + threadIdx.x, count - 1), lane = shared_.lanes[at];
      const u16* const traces = generator_.traces + lane / 64 * n * n * 64 + lane % 64;
      u64 value = 1;
      minimal_polynomials<1>(
          lanes_, field_, generator_, [&](int j, int i) { return shared_.powers[turn_][i][j]; },
          [&](int j, int i, int /*t*/) { return traces[(j * n + i) * 64]; },
          [&](int /*k*/, int /*t*/, u32 digit) { value = value * p + digit; });
      if (first + threadIdx.x < count) results[at] = value;
    }
    __syncwarp();
  }

 private:
  const OddGenerator& generator_;
  Lanes lanes_, field_;
  Shared& shared_;
  u64 reached_ = 0;
  int turn_ = 0;
};

// Some assemblers spill to fit more blocks, unless they hear that one is enough.
__global__ void __launch_bounds__(kWarp, 1)
    odd_generator_kernel(u64 first_block, const __grid_constant__ OddGeneratorJob job, OddModuli moduli,
                         Items blocks, u32 warps, u64* results) {
  const u32 count = blocks.size(), run = run_length(count, warps);
  if ((first_block + blockIdx.x) * run >= count) return;  // the grid is for the bound
  OddBlockWarp warp(job.generator, moduli, *shared_memory<OddBlockWarp::Shared>());
  const u32 first = static_cast<u32>(first_block + blockIdx.x) * run;
  POLYBATCH_ROLLED
  for (u32 i = first; i < least(first + run, count); ++i) {
    const u32 block = blocks(i);
    warp.jump_to(job.first + block);
    const u32 found = warp.list(job.taken + block, job.count);
    warp.emit(found, results + (job.ends[block] - found));
  }
}

void choose_lanes(Slot& slot, const OddGeneratorJob& job) { launch_choice(slot, job); }

void run_generator(Slot& slot, const OddGeneratorJob& job, Items live_blocks, void* results) {
  const u32 warps = 16 * slot.allowance().multiprocessors;
  const u64 n = job.generator.exponents.degree;
  const Grid grid{most_runs(live_blocks.count, warps), kWarp, sizeof(OddBlockWarp::Shared),
                  64 * (n + 4) * (n + 4) * (run_length(live_blocks.count, warps) + 2)};
  const OddModuli moduli{montgomery_constants(job.generator.modulus, 32),
                         montgomery_constants(job.generator.exponents.p, 32)};
  launch(slot, "launching the generator", grid, odd_generator_kernel, job, moduli, live_blocks, warps,
         static_cast<u64*>(results));
}

}  // namespace polybatch::kernels::gpu
