// Where a job runs. One Devices object serves all the threads of a job.
#pragma once
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "host/core/poly_list.hpp"
#include "host/notation/buffer.hpp"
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
  /// Under `automatic`, how long each worker's kernels run before the GPUs are started, if not the usual.
  std::optional<double> gpu_after_seconds;
  /// Under `automatic`: waits for the GPUs to start, and leaves them all the work, so that a test knows its
  /// course.
  bool wait_for_gpus = false;
  /// The most memory to use on each GPU.
  std::size_t gpu_bytes = SIZE_MAX;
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

/// What each worker's chunk should hold, for the chunks of all to keep the GPUs busy. All zero without a GPU.
struct GpuPortion {
  std::size_t words = 0;           // of operands
  double numbers = 0, blocks = 0;  // of a search, as in kernels::PieceSize
  double multiprocessors = 0;      // that so much would fill
  double seconds = 0;              // that it may take; 0 if only a GPU will work on it

  /// This many pieces of a card that is as large as any, and has memory to spare.
  static GpuPortion of_largest_card(double pieces);
};

class Devices {
 public:
  /// Throws RunError if the chosen device cannot be used.
  explicit Devices(DeviceChoice choice = {});
  /// Under `automatic`, it waits neither for GPUs that are starting nor for work that the CPU has taken over.
  ~Devices();
  Devices(const Devices&) = delete;
  Devices& operator=(const Devices&) = delete;

  const kernels::InstructionSet& instruction_set() const;
  DeviceKind kind() const;
  /// The time that all the checks of `--verify sample` share.
  reference::Budget& budget() const;
  /// What has done the work so far, such as "cpu (avx512)".
  std::string description() const;
  /// For `--stats`: why `automatic` used no GPU, or how much of the GPUs' work the CPU recomputed.
  std::vector<std::string> remarks() const;
  /// How many worker threads to start when `requested` were asked for: each GPU needs at least one.
  unsigned workers(unsigned requested) const;

  /// The GPUs that have been opened.
  std::span<const kernels::Gpu> gpus() const;
  /// Whether work now goes to a GPU.
  bool on_gpu() const;
  GpuPortion portion() const;
  /// The largest degree at which they search; 0 unless on_gpu().
  int gpu_trial_degree(Word p) const;
  /// The rows that a worker should take at a time of a batch in memory: `usual`, unless work goes to a GPU.
  std::size_t chunk_rows(std::size_t rows, std::size_t row_words, std::size_t usual) const;
  /// For Stages::announce, so that a piece waits for the threads that are about to add to it.
  std::function<void(int)> announcer() const;
  /// While work goes to a GPU, these give a list or a buffer that is empty, and has no room for so much,
  /// memory that the GPU can copy from and to by itself.
  void pin(PolyList& list, std::size_t words) const;
  void pin(Buffer& buffer, std::size_t bytes) const;

  /// Has the CPU's kernels recompute a sample of the GPUs' results, within the budget.
  void recompute_samples(bool wanted) const;
  /// The records, candidates or blocks that they have recomputed.
  std::uint64_t recomputed() const;
  kernels::DeviceTimes gpu_times() const;

 private:
  friend class Dispatcher;
  friend class SharedCall;
  struct State;
  std::shared_ptr<State> state_;
};

}  // namespace polybatch
