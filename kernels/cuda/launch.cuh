// Launches a kernel over any number of blocks, in runs short enough for a display's watchdog.
#pragma once
#include <cuda_runtime.h>

#include "kernels/cuda/kernels.hpp"

#define POLYBATCH_DEVICE __device__ __forceinline__

namespace polybatch::kernels::gpu {

inline constexpr u32 kAllLanes = ~u32{0};

extern __shared__ u64 dynamic_shared[];

template <class T>
POLYBATCH_DEVICE T* shared_memory() {
  return reinterpret_cast<T*>(dynamic_shared);
}

POLYBATCH_INLINE constexpr u64 pieces_of(u64 count, u64 size) { return (count + size - 1) / size; }

struct Grid {
  u64 blocks;
  int threads;
  std::size_t shared_bytes;
  u64 instructions;  // of one thread, roughly
  u64 most_at_once = 1 << 30;
};

/// How many of the grid's blocks one launch takes: at least a warp for each of the device's schedulers.
inline u64 blocks_per_launch(const Slot& slot, const Grid& grid) {
  const u64 warps = most<u64>(slot.allowance().launch_instructions / grid.instructions, 4);
  const u64 blocks = pieces_of(warps * kWarp, grid.threads) * slot.allowance().multiprocessors;
  return least(least(blocks, grid.blocks), grid.most_at_once);
}

/// The kernel's first parameter is the number, within the grid, of the launch's first block.
template <class... Parameters>
void launch(Slot& slot, const char* name, const Grid& grid, void (*kernel)(u64, Parameters...),
            const std::type_identity_t<Parameters>&... arguments) {
  const u64 step = blocks_per_launch(slot, grid);
  for (u64 first = 0; first < grid.blocks; first += step) {
    cudaLaunchConfig_t config{};
    config.gridDim = dim3(static_cast<u32>(least(step, grid.blocks - first)));
    config.blockDim = dim3(grid.threads);
    config.dynamicSmemBytes = grid.shared_bytes;
    config.stream = slot.stream();
    check(cudaLaunchKernelEx(&config, kernel, first, arguments...), name);
  }
}

}  // namespace polybatch::kernels::gpu
