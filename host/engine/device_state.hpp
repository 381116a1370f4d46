// What the threads of a job share about its devices.
#pragma once
#include <atomic>
#include <mutex>

#include "host/engine/devices.hpp"

namespace polybatch {

struct Devices::State {
  enum class GpuStatus { untried, starting, on, off };

  DeviceChoice choice;
  const kernels::InstructionSet* cpu = nullptr;
  std::vector<kernels::Gpu> gpus;  // written before `status` turns on, and never after
  std::atomic<GpuStatus> status = GpuStatus::off;
  std::atomic<unsigned> workers = 1;
  std::atomic<double> cpu_seconds = 0;
  std::atomic<bool> used_cpu = false, used_gpu = false;
  std::mutex note_mutex;
  reference::Budget budget;

  /// Under `automatic`: once the job has proved long, one thread looks for GPUs and checks them.
  void start_gpus_when_due();
  /// Under `automatic`: leaves the rest of the job to the CPU, and says so once.
  void give_up_gpus(const std::string& cause);
};

}  // namespace polybatch
