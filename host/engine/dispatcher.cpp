#include "host/engine/dispatcher.hpp"

#include <algorithm>
#include <chrono>

#include "host/engine/device_state.hpp"
#include "polybatch/error.hpp"

namespace polybatch {
namespace {

// Fewer threads' worth of problems than this leave most of any GPU idle. A judgement: it has not been
// measured on one.
constexpr std::size_t kLeastForGpu = 2048, kWordsPerThread = 16, kFewWorkers = 8;

/// Many workers have smaller chunks, which hold few long records, but their batches run side by side.
bool fills_gpu(std::size_t count, std::size_t width, std::size_t workers) {
  return count * (1 + width * std::max(workers, kFewWorkers) / (kFewWorkers * kWordsPerThread)) >=
         kLeastForGpu;
}

}  // namespace

Dispatcher::Dispatcher(Devices& devices, unsigned worker)
    : shared_(*devices.state_), worker_(worker), cpu_(kernels::make_cpu_backend(*shared_.cpu)) {}

const kernels::InstructionSet& Dispatcher::instruction_set() const { return *shared_.cpu; }

bool Dispatcher::forced() const { return shared_.choice.force_kernels; }

kernels::DeviceTimes Dispatcher::times() const { return gpu_ ? gpu_->times() : kernels::DeviceTimes{}; }

void Dispatcher::run(std::size_t count, std::size_t width, const Covers& covers, const Work& work) {
  // Chunks grow only once a GPU is on, so starting one must not wait for a large batch.
  shared_.start_gpus_when_due();
  const bool enough = forced() || fills_gpu(count, width, shared_.workers);
  if (enough && shared_.status == Devices::State::GpuStatus::on && try_gpu(covers, work)) return;
  const auto start = std::chrono::steady_clock::now();
  work(*cpu_);
  shared_.cpu_seconds += std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  shared_.used_cpu = true;
  add_route(kLanes);
}

bool Dispatcher::try_gpu(const Covers& covers, const Work& work) {
  try {
    if (!gpu_) {
      const auto gpus = static_cast<unsigned>(shared_.gpus.size());
      gpu_ =
          kernels::make_cuda_backend(shared_.gpus[worker_ % gpus].index, (shared_.workers + gpus - 1) / gpus);
    }
    if (!covers(*gpu_)) return false;
    work(*gpu_);
    shared_.used_gpu = true;
    add_route(kGpu);
    return true;
  } catch (const RunError& error) {
    if (shared_.choice.kind != DeviceKind::automatic) throw;
    gpu_.reset();
    shared_.give_up_gpus(error.what());
    return false;
  }
}

}  // namespace polybatch
