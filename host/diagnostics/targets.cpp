#include "host/diagnostics/targets.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/engine/gpu_start.hpp"
#include "host/pipeline/cores.hpp"
#include "polybatch/error.hpp"

namespace polybatch::diagnostics {

std::vector<Target> targets_of(const DeviceChoice& choice) {
  if (choice.kind == DeviceKind::reference)
    throw InputError("the reference path is what devices are checked against; choose --device cpu or cuda");
  const Devices usable(choice);
  const DeviceList devices = list_devices();
  std::vector<Target> targets;
  for (const kernels::CpuPath& path : devices.cpu_paths)
    if (choice.kind != DeviceKind::cuda && path.problem.empty() &&
        (choice.isa.empty() || choice.isa == path.name))
      targets.push_back({"cpu " + path.name, devices.processor, {.kind = DeviceKind::cpu, .isa = path.name}});
  // Opening them shows which another process holds. Under `automatic` that must not skip one that answers
  // wrongly.
  StartedGpus started;
  if (choice.kind == DeviceKind::automatic) {
    started = start_gpus(DeviceKind::cuda, {}, {});
    if (!started.feeder && !started.expected) started.notes.push_back(started.problem);
    if (choice.on_note) std::ranges::for_each(started.notes, choice.on_note);
  }
  for (const kernels::Gpu& gpu : started.feeder ? started.gpus : usable.gpus())
    targets.push_back(
        {fmt::format("cuda:{}", gpu.index), gpu.name, {.kind = DeviceKind::cuda, .gpus = {gpu.index}}});
  return targets;
}

std::string describe(const DeviceList& devices) {
  std::string text = fmt::format("cpu: {}; cores available: {}\n", devices.processor, available_cores());
  bool best = true;
  for (const kernels::CpuPath& path : devices.cpu_paths) {
    const bool usable = path.problem.empty();
    text += fmt::format("  {:<9} {}{}\n", path.name, usable ? "usable" : path.problem,
                        usable && best ? " (the default)" : "");
    best = best && !usable;
  }
  if (devices.gpus.gpus.empty()) text += fmt::format("cuda: no GPU: {}\n", devices.gpus.problem);
  for (const kernels::Gpu& gpu : devices.gpus.gpus)
    text += fmt::format("cuda:{}: {}; sm_{}{}, {} multiprocessors, {} MiB\n  {}\n", gpu.index, gpu.name,
                        gpu.major, gpu.minor, gpu.multiprocessors, gpu.memory >> 20,
                        gpu.problem.empty() ? "usable" : "cannot be used: " + gpu.problem);
  return text;
}

}  // namespace polybatch::diagnostics
