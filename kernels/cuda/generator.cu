// The unordered search over GF(2). Half a warp takes a block of 512 exponents, 32 to a thread, and runs
// Berlekamp-Massey on it in registers.
#include "kernels/algorithms/berlekamp_massey.hpp"
#include "kernels/algorithms/packed_ring.hpp"
#include "kernels/cuda/carryless.cuh"
#include "kernels/cuda/generator_blocks.cuh"

namespace polybatch::kernels::gpu {

inline constexpr int kHalfWarp = Generator::kLanes / 32, kHalfWarps = kWarp / kHalfWarp;

/// The threads that share a block, for degrees up to kWidth.
template <class Result, int kWidth>
class HalfWarp {
  static constexpr int kHalves = (kWidth + 31) / 32;

 public:
  struct Shared {
    u64 powers[kWidth];  // alpha^(k (2j + 1)), for the block's first k less one
    union {
      u32 traces[kWidth][kHalfWarp];
      Result results[Generator::kLanes];
    };
    u32 padding[kHalfWarp];  // puts the two halves of a warp in different banks
  };

  POLYBATCH_DEVICE HalfWarp(const Generator& generator, Shared& shared)
      : generator_(generator), shared_(shared), rank_(threadIdx.x % kHalfWarp) {
    for (int j = rank_; j < generator.degree; j += kHalfWarp) shared.powers[j] = generator.one;
  }

  /// Moves the powers on to a later block.
  POLYBATCH_DEVICE void jump_to(u64 block) {
    POLYBATCH_ROLLED
    for (u64 left = block - reached_; left != 0; left &= left - 1) {
      const u64* factors = generator_.jumps + 64 * (__ffsll(left) - 1);
      POLYBATCH_ROLLED
      for (int j = rank_; j < generator_.degree; j += kHalfWarp)
        shared_.powers[j] =
            word_product<CarrylessOps>(shared_.powers[j], factors[j], generator_.modulus, generator_.inverse);
    }
    reached_ = block;
    __syncwarp();
  }

  /// Writes the polynomials of the `taken` lanes, in order, so that they end at `results_end`.
  POLYBATCH_DEVICE void emit(u32 taken, Result* results_end) const {
    u32 sequence[2 * kWidth + 2], polynomial[kWidth + 1], scratch[3 * kWidth + 2];
    traces(sequence);
    berlekamp_massey<Binary::Lanes>(kWidth, sequence, polynomial, scratch, generator_.degree);

    u32 squares[kHalves][32];
    POLYBATCH_UNROLL
    for (int half = 0; half < kHalves; ++half) {
      POLYBATCH_UNROLL
      for (int i = 0; i < 32; ++i)
        squares[half][i] = 32 * half + i < kWidth ? polynomial[32 * half + i + 1] : 0;
      Binary::transpose(squares[half]);
    }

    int end = __popc(taken);
    POLYBATCH_UNROLL
    for (int distance = 1; distance < kHalfWarp; distance *= 2) {
      const int before = __shfl_sync(kAllLanes, end, threadIdx.x - distance);
      if (rank_ >= distance) end += before;
    }
    __syncwarp();  // every trace has been read
    Result* next = shared_.results + end - __popc(taken);
    POLYBATCH_UNROLL
    for (int lane = 0; lane < 32; ++lane)
      if ((taken >> lane & 1) != 0)
        *next++ = static_cast<Result>(u64{squares[kHalves - 1][lane]} << 32 | squares[0][lane]);
    const int total = __shfl_sync(kAllLanes, end, threadIdx.x | (kHalfWarp - 1));
    __syncwarp();
    Result* results = results_end - total;
    for (int i = rank_; i < total; i += kHalfWarp) results[i] = shared_.results[i];
    __syncwarp();
  }

 private:
  /// sequence[j] = Tr(beta^j) in this thread's lanes. Past 2 * degree it is garbage, which no step reads.
  POLYBATCH_DEVICE void traces(u32 (&sequence)[2 * kWidth + 2]) const {
    const int nibbles = (generator_.degree + 3) / 4;
    const u32* table = reinterpret_cast<const u32*>(generator_.traces) + rank_;
    POLYBATCH_ROLLED
    for (int j = 0; j < generator_.degree; ++j, table += nibbles * 16 * kHalfWarp) {
      const auto power = static_cast<Result>(shared_.powers[j]);
      u32 sum = 0;
      POLYBATCH_UNROLL
      for (int nibble = 0; nibble < kWidth / 4; ++nibble)
        if (nibble < Generator::kMinDegree / 4 || nibble < nibbles)
          sum ^= __ldg(table + (nibble * 16 + static_cast<u32>(power >> 4 * nibble) % 16) * kHalfWarp);
      shared_.traces[j][rank_] = sum;
    }
    POLYBATCH_UNROLL
    for (int j = 0; j < kWidth; ++j) {
      sequence[2 * j + 1] = shared_.traces[j][rank_];
      sequence[2 * j + 2] = sequence[j + 1];
    }
    sequence[2 * kWidth + 1] = 0;
  }

  const Generator& generator_;
  Shared& shared_;
  int rank_;
  u64 reached_ = 0;
};

template <class Result, int kWidth>
__global__ void __launch_bounds__(kWarp)
    generator_kernel(u64 first_block, const __grid_constant__ GeneratorJob job, Items blocks, u32 halves,
                     void* results) {
  using Threads = HalfWarp<Result, kWidth>;
  blocks.count = blocks.size();
  const u32 run = run_length(blocks.count, halves);
  if ((first_block + blockIdx.x) * kHalfWarps * run >= blocks.count) return;  // the grid is for the bound
  Threads half(job.generator, shared_memory<typename Threads::Shared>()[threadIdx.x / kHalfWarp]);
  const u32 first = (static_cast<u32>(first_block + blockIdx.x) * kHalfWarps + threadIdx.x / kHalfWarp) * run;
  POLYBATCH_ROLLED
  for (u32 i = first; i < first + run && __any_sync(kAllLanes, i < blocks.count); ++i) {
    const u32 block = blocks(least(i, blocks.count - 1)), rank = threadIdx.x % kHalfWarp;
    const auto taken = static_cast<u32>(job.taken[u64{job.count} * (rank / 2) + block] >> 32 * (rank % 2));
    half.jump_to(job.first + block);
    half.emit(i < blocks.count ? taken : 0, static_cast<Result*>(results) + job.ends[block]);
  }
}

void choose_lanes(Slot& slot, const GeneratorJob& job) { launch_choice(slot, job); }

template <class Result, int kWidth>
void run_generator_as(Slot& slot, const GeneratorJob& job, Items blocks, void* results) {
  const u32 halves = 8 * kHalfWarps * slot.allowance().multiprocessors,
            run = run_length(blocks.count, halves);
  const u64 runs = most_runs(blocks.count, halves);
  const Grid grid{pieces_of(runs, kHalfWarps), kWarp,
                  kHalfWarps * sizeof(typename HalfWarp<Result, kWidth>::Shared),
                  u64{8} * kWidth * kWidth * (run + 2)};
  launch(slot, "launching the generator", grid, generator_kernel<Result, kWidth>, job, blocks, halves,
         results);
}

void run_generator(Slot& slot, const GeneratorJob& job, Items live_blocks, void* results) {
  if (generated_bytes(job.generator.degree) == sizeof(u32))
    return run_generator_as<u32, 32>(slot, job, live_blocks, results);
  run_generator_as<u64, Generator::kMaxDegree>(slot, job, live_blocks, results);
}

__global__ void __launch_bounds__(kWarp) block_bounds_kernel(u64 first_block, const u32* ends, u32* bounds) {
  const u32 block = bounds[first_block + blockIdx.x];
  __syncwarp();
  bounds[first_block + blockIdx.x] = block == 0 ? 0 : ends[block - 1];
}

void locate_blocks(Slot& slot, const u32* ends, u32* bounds, u32 count) {
  launch(slot, "launching the search for bounds", {count, kWarp, 0, 16}, block_bounds_kernel, ends, bounds);
}

}  // namespace polybatch::kernels::gpu
