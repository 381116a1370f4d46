// What the unordered searches over GF(2) and Z_p share: the choice of each block's lanes, and how the live
// blocks are dealt out.
#pragma once
#include "kernels/algorithms/lyndon_words.hpp"
#include "kernels/algorithms/necklaces.hpp"
#include "kernels/cuda/marks.cuh"

namespace polybatch::kernels::gpu {

inline constexpr int kChoiceThreads = 128;
static_assert(Generator::kLanes == Exponents::kLanes);

POLYBATCH_DEVICE void choose(const Generator& generator, u64 number, u64* taken) {
  const LiveBlock block = next_live_block(generator.degree, number);
  if (block.number == number) taken_lanes(generator, block, taken);
}

POLYBATCH_DEVICE void choose(const OddGenerator& generator, u64 number, u64* taken) {
  taken_lanes(generator.exponents, number, taken);
}

/// Records which lanes of the piece's block i give a result, and returns how many do.
template <class Job>
POLYBATCH_DEVICE u32 choose_in_block(const Job& job, u32 i) {
  u64 taken[Generator::kWords] = {};
  choose(job.generator, job.first + i, taken);
  u32 results = 0;
  POLYBATCH_UNROLL
  for (int w = 0; w < Generator::kWords; ++w) {
    results += __popcll(taken[w]);
    job.taken[u64{job.count} * w + i] = taken[w];
  }
  return job.ends[i] = results;
}

template <class Job>
__global__ void __launch_bounds__(kChoiceThreads)
    choice_kernel(u64 first_block, const __grid_constant__ Job job) {
  const u32 i = static_cast<u32>(first_block + blockIdx.x) * kChoiceThreads + threadIdx.x;
  mark_item(job.live, i, i < job.count && choose_in_block(job, i) != 0);
}

template <class Job>
void launch_choice(Slot& slot, const Job& job) {
  launch(slot, "launching the choice of exponents",
         {pieces_of(job.count, kChoiceThreads), kChoiceThreads, 0, 4096}, choice_kernel<Job>, job);
}

/// How many live blocks in a row each group of threads takes, where so many `groups` fill the device. The
/// first jump of a run costs about as much as a block and the others little, but short runs fill the device
/// better.
POLYBATCH_INLINE u32 run_length(u32 blocks, u32 groups) { return least(blocks / groups + 2, u32{32}); }

/// For up to so many blocks. Fewer have shorter runs, but then never more runs than `groups`.
inline u64 most_runs(u32 blocks, u32 groups) {
  return most<u64>(pieces_of(blocks, run_length(blocks, groups)), least<u64>(pieces_of(blocks, 2), groups));
}

}  // namespace polybatch::kernels::gpu
