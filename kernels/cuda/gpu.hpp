// The GPUs of this machine. Nothing here needs CUDA's headers.
#pragma once
#include <cstddef>
#include <string>
#include <vector>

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
  bool faulty = false;  // there is a driver, but it is too old, or fails
};

GpuList find_gpus();

/// Seconds that the GPUs have spent, by their own events.
struct DeviceTimes {
  double kernels = 0, transfers = 0;
};

}  // namespace polybatch::kernels
