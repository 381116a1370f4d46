// lfsr: a thread has one sequence, or 32 over GF(2), and keeps its rows in the warp's scratch memory.
#include "kernels/algorithms/massey.hpp"
#include "kernels/cuda/rings.cuh"

namespace polybatch::kernels::gpu {

template <class Field>
using ThreadMassey = Massey<typename Field::Lanes, WarpRow<typename Field::Unit>>;

template <class Field>
__global__ void __launch_bounds__(kWarp)
    massey_kernel(u64 first_block, MasseyJob job, MontgomeryConstants constants, Scratch scratch) {
  const auto lanes = Field::lanes(constants);
  const Problems<Field> problems(first_block + blockIdx.x, job.count);
  auto arena = scratch.arena<typename Field::Unit>();
  const auto row = arena.take(job.sequences.units * Field::kPerUnit);
  problems.load(job.sequences, 0, row);
  ThreadMassey<Field>(lanes, arena, job.terms).solve(row);
  problems.store(row, job.terms + 1, job.recurrences);
}

/// At worst, step n takes three products and five accesses for each of n coefficients.
template <class Field>
u64 massey_instructions(u64 terms) {
  return (terms + 16) * (terms + 16) * (3 * Field::kProductInstructions + 8) / 2;
}

int max_massey_terms(u64 p) {
  return with_field(p, []<class Field>(Field) { return largest_degree(massey_instructions<Field>); });
}

void run_massey(Slot& slot, const MasseyJob& job) {
  with_field(job.p, [&]<class Field>(Field) {
    const int elements = job.sequences.units * Field::kPerUnit + ThreadMassey<Field>::size(job.terms);
    launch_ring<Field>(slot, "launching Berlekamp-Massey", massey_kernel<Field>, job, job.count, elements,
                       massey_instructions<Field>(job.terms));
  });
}

}  // namespace polybatch::kernels::gpu
