// The GPUs of this machine. Nothing here needs CUDA's headers.
#pragma once
#include <memory>
#include <string>
#include <vector>

#include "kernels/backend.hpp"

namespace polybatch::kernels {

struct Gpu {
  int index = 0;
  std::string name;
  int major = 0, minor = 0, multiprocessors = 0;
  std::size_t memory = 0;
  std::string problem;  // why it cannot be used, or empty
};

struct GpuList {
  std::vector<Gpu> gpus;
  std::string problem;  // why there are none, or empty
  bool faulty = false;  // the build has a GPU path, but the driver is missing, too old or fails
};

GpuList find_gpus();

/// A backend with its own streams and buffers, for one thread. `sharers` such backends will use this GPU
/// and must share its memory. This call and the backend's throw RunError when CUDA fails.
std::unique_ptr<Backend> make_cuda_backend(int gpu, unsigned sharers);

}  // namespace polybatch::kernels
