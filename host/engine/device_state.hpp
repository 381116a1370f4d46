// What the threads of a job share about its devices.
#pragma once
#include <atomic>
#include <mutex>

#include "host/engine/balance.hpp"
#include "host/engine/gpu_start.hpp"

namespace polybatch {

struct Devices::State : std::enable_shared_from_this<State> {
  enum class GpuStatus { untried, starting, started, on, off };

  DeviceChoice choice;
  const kernels::InstructionSet* cpu = nullptr;
  StartedGpus gpus;  // written while `status` is `starting`, and never after
  std::atomic<GpuStatus> status = GpuStatus::off;
  std::atomic<unsigned> workers = 1;
  std::atomic<double> cpu_seconds = 0;
  std::atomic<bool> used_cpu = false, used_gpu = false, recompute = false;
  std::atomic<std::uint64_t> recomputed = 0;
  std::mutex note_mutex;
  reference::Budget budget;
  Balance balance;
  Stopwatch age;

  /// Whether the CPU computes beside the GPUs, and never waits for them.
  bool sharing() const { return choice.kind == DeviceKind::automatic && !choice.wait_for_gpus; }
  /// Whether `gpus` may be read.
  bool tried() const { return status >= GpuStatus::started; }
  /// The feeder, if work should go there now. Under `automatic`, this starts the GPUs once the job has proved
  /// long.
  kernels::Feeder* feeder_in_use();
  /// Under `automatic`: leaves the rest of the job to the CPU, and says so once.
  void give_up_gpus(const std::string& cause);

  void start();
  /// Notes come from a thread of the job, never from the one that started the GPUs.
  void take_up_gpus();
};

}  // namespace polybatch
