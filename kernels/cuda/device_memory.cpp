#include "kernels/cuda/device_memory.hpp"

#include <algorithm>

#include "kernels/cuda/current_device.hpp"

namespace polybatch::kernels {

std::shared_ptr<void> allocate_on_gpu(int index, std::size_t bytes) {
  const gpu::CurrentDevice device(index);
  device.require();
  void* memory = nullptr;
  gpu::check(cudaMalloc(&memory, std::max<std::size_t>(bytes, 1)), "cudaMalloc");
  // cudaFree waits for every kernel that may still use the memory.
  return {memory, [index](void* block) {
            const gpu::CurrentDevice owner(index);
            cudaFree(block);
          }};
}

void copy_with_gpu(int index, Direction direction, void* to, const void* from, std::size_t bytes,
                   void* stream) {
  const gpu::CurrentDevice device(index);
  device.require();
  const cudaMemcpyKind kind =
      direction == Direction::to_gpu ? cudaMemcpyHostToDevice : cudaMemcpyDeviceToHost;
  gpu::check(cudaMemcpyAsync(to, from, bytes, kind, static_cast<cudaStream_t>(stream)), "cudaMemcpyAsync");
  gpu::check(cudaStreamSynchronize(static_cast<cudaStream_t>(stream)), "cudaStreamSynchronize");
}

}  // namespace polybatch::kernels
