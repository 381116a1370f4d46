#include "host/engine/devices.hpp"

#include <algorithm>
#include <charconv>
#include <fstream>

#include "host/engine/device_state.hpp"
#include "host/engine/known_answers.hpp"
#include "polybatch/error.hpp"

namespace polybatch {
namespace {

std::vector<int> parse_gpu_numbers(std::string_view list) {
  std::vector<int> numbers;
  for (std::size_t at = 0; at <= list.size();) {
    const std::string_view item = list.substr(at, list.find(',', at) - at);
    int number = -1;
    const char* end = std::from_chars(item.begin(), item.end(), number).ptr;
    if (number < 0 || end != item.end())
      throw InputError("--device: '" + std::string(item) +
                       "' is not the number of a GPU; write cuda:0 or cuda:0,2");
    if (std::find(numbers.begin(), numbers.end(), number) == numbers.end()) numbers.push_back(number);
    at += item.size() + 1;
  }
  return numbers;
}

const kernels::InstructionSet* choose_cpu_path(const std::string& isa) {
  for (const kernels::CpuPath& path : kernels::cpu_paths()) {
    if (isa.empty() ? path.kernels == nullptr : path.name != isa) continue;
    if (path.kernels == nullptr) throw RunError("--isa " + isa + " " + path.problem + "; leave --isa out");
    return path.kernels;
  }
  throw InputError("--isa: '" + isa + "' is not one of portable, avx2, avx512 and neon");
}

/// The GPUs that were named, all of which must work, or else all that work.
std::vector<kernels::Gpu> choose_gpus(const kernels::GpuList& found, const std::vector<int>& wanted) {
  if (found.gpus.empty()) throw RunError("no usable GPU: " + found.problem);
  const auto unusable = [](const kernels::Gpu& gpu) {
    return RunError("GPU " + std::to_string(gpu.index) + " (" + gpu.name +
                    ") cannot be used: " + gpu.problem);
  };
  std::vector<kernels::Gpu> chosen;
  for (const int number : wanted) {
    const auto gpu =
        std::find_if(found.gpus.begin(), found.gpus.end(), [&](const auto& g) { return g.index == number; });
    if (gpu == found.gpus.end())
      throw RunError("there is no GPU " + std::to_string(number) + "; `polybatch devices` lists those found");
    if (!gpu->problem.empty()) throw unusable(*gpu);
    chosen.push_back(*gpu);
  }
  if (wanted.empty())
    std::copy_if(found.gpus.begin(), found.gpus.end(), std::back_inserter(chosen),
                 [](const auto& g) { return g.problem.empty(); });
  if (chosen.empty()) throw unusable(found.gpus.front());
  return chosen;
}

std::string processor_name() {
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);)
    if (const std::size_t colon = line.find(": ");
        line.starts_with("model name") && colon != std::string::npos)
      return line.substr(colon + 2);
  return "unnamed processor";
}

}  // namespace

DeviceChoice parse_device_choice(std::string_view device, std::string_view isa) {
  DeviceChoice choice;
  choice.isa = isa;
  if (device == "cpu") {
    choice.kind = DeviceKind::cpu;
  } else if (device == "reference") {
    choice.kind = DeviceKind::reference;
  } else if (device == "cuda" || device.starts_with("cuda:")) {
    choice.kind = DeviceKind::cuda;
    if (device != "cuda") choice.gpus = parse_gpu_numbers(device.substr(5));
  } else if (!device.empty() && device != "auto") {
    throw InputError("--device: '" + std::string(device) +
                     "' is not one of auto, cpu, cuda, cuda:N and reference");
  }
  return choice;
}

DeviceList list_devices() { return {processor_name(), kernels::cpu_paths(), kernels::find_gpus()}; }

void Devices::State::start_gpus_when_due() {
  GpuStatus expected = GpuStatus::untried;
  // Results are delivered in order, so every worker soon waits for the one that starts the GPUs.
  if (status != expected || cpu_seconds < choice.gpu_after_seconds * workers) return;
  if (!status.compare_exchange_strong(expected, GpuStatus::starting)) return;
  const kernels::GpuList found = kernels::find_gpus();
  if (found.gpus.empty() && !found.faulty) {
    status = GpuStatus::off;  // built without CUDA, or the driver shows no GPU, which is no news
    return;
  }
  try {
    gpus = choose_gpus(found, choice.gpus);
    for (const kernels::Gpu& gpu : gpus)
      check_known_answers(*kernels::make_cuda_backend(gpu.index, 1), "GPU " + std::to_string(gpu.index));
    status = GpuStatus::on;
  } catch (const RunError& error) {
    give_up_gpus(error.what());
  }
}

void Devices::State::give_up_gpus(const std::string& cause) {
  const std::lock_guard lock(note_mutex);
  if (status.exchange(GpuStatus::off) != GpuStatus::off && choice.on_note)
    choice.on_note(cause + "; going on with the CPU");
}

Devices::Devices(DeviceChoice choice) : state_(std::make_unique<State>()) {
  state_->cpu = choose_cpu_path(choice.isa);
  if (choice.kind == DeviceKind::automatic) state_->status = State::GpuStatus::untried;
  if (choice.kind == DeviceKind::cuda) {
    state_->gpus = choose_gpus(kernels::find_gpus(), choice.gpus);
    state_->status = State::GpuStatus::on;
    choice.force_kernels = true;
  }
  state_->choice = std::move(choice);
}

Devices::~Devices() = default;

const kernels::InstructionSet& Devices::instruction_set() const { return *state_->cpu; }

DeviceKind Devices::kind() const { return state_->choice.kind; }

reference::Budget& Devices::budget() const { return state_->budget; }

std::string Devices::description() const {
  if (kind() == DeviceKind::reference) return "reference";
  std::string text;
  if (state_->used_gpu || kind() == DeviceKind::cuda)
    for (const kernels::Gpu& gpu : state_->gpus)
      text += (text.empty() ? "cuda:" : ", cuda:") + std::to_string(gpu.index) + " (" + gpu.name + ")";
  if (text.empty() || state_->used_cpu)
    text += (text.empty() ? "cpu (" : ", cpu (") + std::string(state_->cpu->name) + ")";
  return text;
}

bool Devices::on_gpu() const { return state_->status == State::GpuStatus::on; }

unsigned Devices::workers(unsigned requested) const {
  const auto gpus = static_cast<unsigned>(kind() == DeviceKind::cuda ? state_->gpus.size() : 1);
  return state_->workers = std::max(requested, gpus);
}

}  // namespace polybatch
