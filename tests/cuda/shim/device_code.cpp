// The kernels, unchanged, for a C++ compiler.
// NOLINTBEGIN(bugprone-suspicious-include)
#include "kernels/cuda/compaction.cu"
#include "kernels/cuda/euclid.cu"
#include "kernels/cuda/generator.cu"
#include "kernels/cuda/massey.cu"
#include "kernels/cuda/modular.cu"
#include "kernels/cuda/odd_generator.cu"
#include "kernels/cuda/rejection.cu"
#include "kernels/cuda/resident_rows.cu"
#include "kernels/cuda/sieve.cu"
#include "kernels/cuda/trials.cu"
// NOLINTEND(bugprone-suspicious-include)

// In place of the one call to Thrust.
void polybatch::kernels::gpu::prefix_sums(Slot& /*slot*/, u32* numbers, u32 count) {
  for (u32 i = 1; i < count; ++i) numbers[i] += numbers[i - 1];
}
