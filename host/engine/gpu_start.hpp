// Chooses the GPUs of a job, and opens them.
#pragma once
#include "host/engine/devices.hpp"
#include "kernels/cuda/feeder.hpp"

namespace polybatch {

struct StartedGpus {
  std::vector<kernels::Gpu> gpus;
  std::unique_ptr<kernels::Feeder> feeder;  // null if none can be used
  std::string problem;                      // why none can
  bool expected = false;                    // whether that is no news: the machine or the build has no GPU
  std::vector<std::string> notes;           // of those that were passed over
};

/// Under `cuda`, those that are named must all work. Otherwise any that does is used, and under `automatic`
/// it must first answer some known problems.
StartedGpus start_gpus(DeviceKind kind, const std::vector<int>& named, kernels::FeederOptions options);

/// Throws RunError, with the reason, unless there is such a GPU and this build has kernels for it.
void require_gpu(int index);

}  // namespace polybatch
