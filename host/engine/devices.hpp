// Where a job runs. One Devices object serves all the threads of a job.
#pragma once
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "host/reference/budget.hpp"
#include "kernels/cpu/cpu.hpp"
#include "kernels/cuda/gpu.hpp"

namespace polybatch {

enum class DeviceKind { automatic, cpu, cuda, reference };

struct DeviceChoice {
  DeviceKind kind = DeviceKind::automatic;
  std::vector<int> gpus;  // empty: all of them
  std::string isa;        // empty: the best that this CPU has
  /// Sends every record that a kernel can take to it, even where NTL or FLINT would be faster.
  bool force_kernels = false;
  /// Under `automatic`, how long each worker's kernels run before a GPU is started: about what that takes.
  double gpu_after_seconds = 0.3;
  /// Told when the job changes course, as when a GPU fails and the CPU takes over.
  std::function<void(const std::string&)> on_note;
};

/// Reads the values of `--device` and `--isa`. Throws InputError.
DeviceChoice parse_device_choice(std::string_view device, std::string_view isa = {});

/// What this machine has, each with the reason if it cannot be used.
struct DeviceList {
  std::string processor;
  std::vector<kernels::CpuPath> cpu_paths;  // best first
  kernels::GpuList gpus;
};

DeviceList list_devices();

class Devices {
 public:
  /// Throws RunError if the chosen device cannot be used.
  explicit Devices(DeviceChoice choice = {});
  ~Devices();

  const kernels::InstructionSet& instruction_set() const;
  DeviceKind kind() const;
  /// The time that all the checks of `--verify sample` share.
  reference::Budget& budget() const;
  /// What has done the work so far, such as "cpu (avx512)".
  std::string description() const;
  /// Whether work now goes to a GPU, which wants chunks as large as memory allows.
  bool on_gpu() const;
  /// How many worker threads to start when `requested` were asked for: each GPU needs at least one.
  unsigned workers(unsigned requested) const;

 private:
  friend class Dispatcher;
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace polybatch
