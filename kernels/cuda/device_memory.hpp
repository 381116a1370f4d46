// Memory on a GPU that the library's caller comes to own. Nothing here needs CUDA's headers.
#pragma once
#include <cstddef>
#include <memory>

namespace polybatch::kernels {

// All of these throw RunError.

std::shared_ptr<void> allocate_on_gpu(int index, std::size_t bytes);

enum class Direction { to_gpu, to_host };
/// In `stream`, a cudaStream_t of that GPU. It returns once the bytes have arrived.
void copy_with_gpu(int index, Direction direction, void* to, const void* from, std::size_t bytes,
                   void* stream);

}  // namespace polybatch::kernels
