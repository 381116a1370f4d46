// The rows of `polybatch bench` on every GPU: end to end, and by CUDA events its kernels and transfers alone.
#include <benchmark/benchmark.h>

#include "bench/comparison.hpp"
#include "host/diagnostics/bench.hpp"

namespace polybatch::bench {
namespace {

constexpr double kGpuSeconds = 0.2;

void time_on_gpu(benchmark::State& state, const diagnostics::Case& what, const diagnostics::Target& gpu) {
  while (state.KeepRunning()) {
    const diagnostics::Measurement measured = diagnostics::measure(what, {gpu}, kGpuSeconds);
    const diagnostics::Timing& timing = measured.timings.front();
    state.SetIterationTime(timing.whole);
    state.SetItemsProcessed(1);
    state.SetLabel(gpu.hardware);
    state.counters["kernel_ns"] = 1e9 * timing.kernels;
    state.counters["transfer_ns"] = 1e9 * timing.transfers;
    state.counters["speed_up"] = measured.library / timing.whole;
  }
}

}  // namespace

void register_gpu_rows() {
  std::vector<diagnostics::Target> gpus{{"cuda"}};
  std::vector<diagnostics::Case> cases;
  for (const diagnostics::Subject& subject : diagnostics::subjects())
    if (subject.coverage.gpu) std::ranges::copy(usual_cases(subject), std::back_inserter(cases));
  std::string problem;
  try {
    gpus = diagnostics::targets_of({.kind = DeviceKind::cuda});
  } catch (const std::exception& error) {
    problem = error.what();
  }
  for (const diagnostics::Target& gpu : gpus) {
    for (const diagnostics::Case& what : cases) {
      const auto time = [=](benchmark::State& state) {
        if (!problem.empty()) return state.SkipWithError(problem.c_str());
        time_on_gpu(state, what, gpu);
      };
      benchmark::RegisterBenchmark(("bench " + what.name() + "/" + gpu.name).c_str(), time)
          ->UseManualTime()
          ->Iterations(1);
    }
  }
}

}  // namespace polybatch::bench
