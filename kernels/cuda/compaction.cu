// All that uses Thrust, which is slow to compile.
#include <thrust/copy.h>
#include <thrust/execution_policy.h>
#include <thrust/iterator/counting_iterator.h>
#include <thrust/iterator/transform_iterator.h>
#include <thrust/scan.h>
#include <thrust/system_error.h>

#include <utility>

#include "kernels/cuda/kernels.hpp"
#include "polybatch/error.hpp"

namespace polybatch::kernels::gpu {

struct IsSet {
  POLYBATCH_INLINE bool operator()(u8 flag) const { return flag != 0; }
};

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

/// Returns algorithm(policy), where the policy runs it in the slot's stream.
template <class Algorithm>
auto with_thrust([[maybe_unused]] Slot& slot, const char* name, Algorithm algorithm) {
  try {
#if THRUST_DEVICE_SYSTEM == THRUST_DEVICE_SYSTEM_CUDA
    ScratchAllocator allocator{slot};
    return algorithm(thrust::cuda::par_nosync(allocator).on(slot.stream()));
#else
    return algorithm(thrust::device);
#endif
  } catch (const thrust::system_error& error) {
    throw RunError(describe(static_cast<cudaError_t>(error.code().value()), name));
  }
}

u32 compact(Slot& slot, Items items, const u8* flags, u32* kept) {
  const auto first = thrust::make_transform_iterator(thrust::counting_iterator<u32>(0), items);
  return with_thrust(slot, "thrust::copy_if, or a kernel before it,", [&](const auto& policy) {
    return static_cast<u32>(thrust::copy_if(policy, first, first + items.count, flags, kept, IsSet{}) - kept);
  });
}

void prefix_sums(Slot& slot, u32* numbers, u32 count) {
  with_thrust(slot, "thrust::exclusive_scan",
              [&](const auto& policy) { thrust::exclusive_scan(policy, numbers, numbers + count, numbers); });
}

}  // namespace polybatch::kernels::gpu
