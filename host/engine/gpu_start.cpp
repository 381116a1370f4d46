#include "host/engine/gpu_start.hpp"

#include <algorithm>

#include "host/engine/known_answers.hpp"
#include "polybatch/error.hpp"

namespace polybatch {
namespace {

std::string cannot_use(const kernels::Gpu& gpu, const std::string& problem) {
  return "GPU " + std::to_string(gpu.index) + " (" + gpu.name + ") cannot be used: " + problem;
}

/// The GPUs that were named, or else all that this build has kernels for.
std::vector<kernels::Gpu> choose_gpus(const kernels::GpuList& found, const std::vector<int>& named) {
  if (found.gpus.empty()) throw RunError("no usable GPU: " + found.problem);
  std::vector<kernels::Gpu> chosen;
  for (const int number : named) {
    const auto gpu = std::ranges::find(found.gpus, number, &kernels::Gpu::index);
    if (gpu == found.gpus.end())
      throw RunError("there is no GPU " + std::to_string(number) + "; `polybatch devices` lists those found");
    if (!gpu->problem.empty()) throw RunError(cannot_use(*gpu, gpu->problem));
    chosen.push_back(*gpu);
  }
  if (named.empty())
    std::ranges::copy_if(found.gpus, std::back_inserter(chosen),
                         [](const auto& g) { return g.problem.empty(); });
  if (chosen.empty()) throw RunError(cannot_use(found.gpus.front(), found.gpus.front().problem));
  return chosen;
}

/// Only opening a GPU shows that another process holds it.
std::string problem_of(const kernels::Gpu& gpu, bool examined) {
  try {
    const auto alone = kernels::make_feeder({&gpu.index, 1});
    if (examined) check_known_answers(*alone);
    return {};
  } catch (const RunError& error) {
    return cannot_use(gpu, error.what());
  }
}

}  // namespace

void require_gpu(int index) { choose_gpus(kernels::find_gpus(), {index}); }

StartedGpus start_gpus(DeviceKind kind, const std::vector<int>& named, kernels::FeederOptions options) {
  const bool automatic = kind == DeviceKind::automatic;
  StartedGpus started;
  try {
    const kernels::GpuList found = kernels::find_gpus();
    started.expected = found.gpus.empty() && !found.faulty;
    std::vector<int> indices;
    std::vector<std::string> problems;
    for (const kernels::Gpu& gpu : choose_gpus(found, named)) {
      if (std::string problem = problem_of(gpu, automatic); !problem.empty()) {
        problems.push_back(std::move(problem));
        continue;
      }
      started.gpus.push_back(gpu);
      indices.push_back(gpu.index);
    }
    if (indices.empty() || (!automatic && !named.empty() && !problems.empty()))
      throw RunError(problems.front());
    started.feeder = kernels::make_feeder(indices, options);
    for (const std::string& problem : problems) started.notes.push_back(problem + "; going on without it");
  } catch (const std::exception& error) {
    started.problem = error.what();
  }
  return started;
}

}  // namespace polybatch
