// All that uses Thrust, which is slow to compile. A piece is numbered in 32 bits, so one width will do.
#define THRUST_FORCE_32_BIT_OFFSET_TYPE
// The CUB of CUDA 13.3 starts a scan before its set-up has ended, on sm_90 and later, but leaves the matching
// wait out of code for older cards. PTX for those would race there.
#define CCCL_DISABLE_PDL
#include <thrust/scan.h>
#include <thrust/system/cuda/execution_policy.h>
#include <thrust/system_error.h>

#include <utility>

#include "kernels/cuda/kernels.hpp"
#include "polybatch/error.hpp"

namespace polybatch::kernels::gpu {

/// Lends Thrust the slot's scratch memory. By itself it would call cudaMalloc, and stall every stream.
struct ScratchAllocator {
  using value_type = char;

  Slot& slot;
  bool lent = false;

  char* allocate(std::ptrdiff_t bytes) {
    if (std::exchange(lent, true))
      throw RunError("this version of Thrust is not supported; use --device cpu");
    return part<char>(slot.scratch(bytes));
  }
  void deallocate(char* /*memory*/, std::size_t /*bytes*/) { lent = false; }
};

void prefix_sums(Slot& slot, u32* numbers, u32 count) {
  ScratchAllocator allocator{slot};
  try {
    thrust::inclusive_scan(thrust::cuda::par_nosync(allocator).on(slot.stream()), numbers, numbers + count,
                           numbers);
  } catch (const thrust::system_error& error) {
    throw RunError(describe(static_cast<cudaError_t>(error.code().value()), "thrust::inclusive_scan"));
  }
}

}  // namespace polybatch::kernels::gpu
