#include "host/engine/devices.hpp"

#include <algorithm>
#include <charconv>
#include <fstream>

#include "host/engine/background.hpp"
#include "host/engine/device_state.hpp"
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

std::string processor_name() {
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);)
    if (const std::size_t colon = line.find(": ");
        line.starts_with("model name") && colon != std::string::npos)
      return line.substr(colon + 2);
  return "unnamed processor";
}

GpuPortion portion_of(kernels::PieceSize piece, double pieces) {
  return {static_cast<std::size_t>(pieces * static_cast<double>(piece.bytes) / sizeof(Word)) + 1,
          pieces * static_cast<double>(piece.numbers), pieces * static_cast<double>(piece.blocks),
          pieces * piece.multiprocessors};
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

GpuPortion GpuPortion::of_largest_card(double pieces) {
  return portion_of(kernels::PieceSize::of(kernels::gpu::kMostMultiprocessors), pieces);
}

void Devices::State::start() {
  gpus = start_gpus(choice.kind, choice.gpus, {sharing(), choice.gpu_bytes});
  status = GpuStatus::started;
}

void Devices::State::take_up_gpus() {
  const std::lock_guard lock(note_mutex);
  if (status != GpuStatus::started) return;
  status = gpus.feeder ? GpuStatus::on : GpuStatus::off;
  if (!choice.on_note) return;
  for (const std::string& note : gpus.notes) choice.on_note(note);
  if (!gpus.feeder && !gpus.expected) choice.on_note(gpus.problem + "; going on with the CPU");
}

kernels::Feeder* Devices::State::feeder_in_use() {
  GpuStatus untried = GpuStatus::untried;
  if (status == untried &&
      cpu_seconds >= choice.gpu_after_seconds.value_or(routing::kStartSeconds) * workers &&
      status.compare_exchange_strong(untried, GpuStatus::starting)) {
    if (!sharing()) {
      start();
    } else if (!run_in_background([state = shared_from_this()] { state->start(); })) {
      status = GpuStatus::off;
    }
  }
  if (status == GpuStatus::started) take_up_gpus();
  return status == GpuStatus::on && !balance.resting() ? gpus.feeder.get() : nullptr;
}

void Devices::State::give_up_gpus(const std::string& cause) {
  const std::lock_guard lock(note_mutex);
  if (status.exchange(GpuStatus::off) != GpuStatus::off && choice.on_note)
    choice.on_note(cause + "; going on with the CPU");
}

Devices::Devices(DeviceChoice choice) : state_(std::make_shared<State>()) {
  state_->cpu = choose_cpu_path(choice.isa);
  choice.force_kernels = choice.force_kernels || choice.kind == DeviceKind::cuda;
  state_->choice = std::move(choice);
  if (kind() == DeviceKind::automatic) state_->status = State::GpuStatus::untried;
  if (kind() != DeviceKind::cuda) return;
  state_->start();
  if (!state_->gpus.feeder) throw RunError(state_->gpus.problem);
  state_->take_up_gpus();
}

Devices::~Devices() {
  if (!state_->sharing() || (state_->status != State::GpuStatus::starting && !state_->gpus.feeder)) return;
  state_->choice.on_note = nullptr;
  run_in_background([state = std::move(state_)] {});
}

const kernels::InstructionSet& Devices::instruction_set() const { return *state_->cpu; }

DeviceKind Devices::kind() const { return state_->choice.kind; }

reference::Budget& Devices::budget() const { return state_->budget; }

std::string Devices::description() const {
  if (kind() == DeviceKind::reference) return "reference";
  std::string text;
  if (state_->used_gpu || kind() == DeviceKind::cuda)
    for (const kernels::Gpu& gpu : gpus())
      text += (text.empty() ? "cuda:" : ", cuda:") + std::to_string(gpu.index) + " (" + gpu.name + ")";
  if (text.empty() || state_->used_cpu)
    text += (text.empty() ? "cpu (" : ", cpu (") + std::string(state_->cpu->name) + ")";
  return text;
}

std::vector<std::string> Devices::remarks() const {
  if (const std::uint64_t count = recomputed(); count > 0)
    return {"the CPU's kernels recomputed " + std::to_string(count) +
            " of the records, candidates or blocks that went to a GPU"};
  if (state_->status == State::GpuStatus::starting) return {"the job ended while CUDA was starting"};
  if (state_->tried() && !state_->gpus.problem.empty()) return {state_->gpus.problem};
  return {};
}

unsigned Devices::workers(unsigned requested) const {
  return state_->workers =
             std::max(requested, static_cast<unsigned>(kind() == DeviceKind::cuda ? gpus().size() : 1));
}

std::span<const kernels::Gpu> Devices::gpus() const {
  if (!state_->tried()) return {};
  return state_->gpus.gpus;
}

bool Devices::on_gpu() const { return state_->status == State::GpuStatus::on && !state_->balance.resting(); }

GpuPortion Devices::portion() const {
  if (!on_gpu()) return {};
  const double pieces = routing::kPiecesInFlight * static_cast<double>(gpus().size()) / state_->workers;
  GpuPortion portion = portion_of(state_->gpus.feeder->piece(), pieces);
  if (state_->sharing()) portion.seconds = routing::kChunkOfRun * state_->age.seconds();
  return portion;
}

int Devices::gpu_trial_degree(Word p) const {
  return on_gpu() ? state_->gpus.feeder->max_trial_degree(p) : 0;
}

std::size_t Devices::chunk_rows(std::size_t rows, std::size_t row_words, std::size_t usual) const {
  if (!on_gpu()) return usual;
  // Every worker gets the same number of chunks, so that none is left alone with the last.
  const std::size_t each = rows / state_->workers + 1, most = portion().words / row_words + 1;
  return std::max(usual, each / ((each + most - 1) / most) + 1);
}

std::function<void(int)> Devices::announcer() const {
  if (kind() != DeviceKind::cuda) return nullptr;
  return [&queue = state_->gpus.feeder->queue()](int change) { queue.expect(change); };
}

// Both take an eighth more, since the next chunk may be a little longer.
void Devices::pin(PolyList& list, std::size_t words) const {
  if (!list.empty() || list.capacity() >= words || !on_gpu()) return;
  words += words / 8;
  if (const auto memory = state_->gpus.feeder->memory().take_spare(words * sizeof(Word)))
    list.adopt({memory, reinterpret_cast<Word*>(memory.get())}, words);
}

void Devices::pin(Buffer& buffer, std::size_t bytes) const {
  if (buffer.size() > 0 || buffer.capacity() > bytes || !on_gpu()) return;
  bytes += bytes / 8;
  if (auto memory = state_->gpus.feeder->memory().take_spare(bytes)) buffer.adopt(std::move(memory), bytes);
}

void Devices::recompute_samples(bool wanted) const { state_->recompute = wanted; }

std::uint64_t Devices::recomputed() const { return state_->recomputed; }

kernels::DeviceTimes Devices::gpu_times() const {
  return gpus().empty() || !state_->gpus.feeder ? kernels::DeviceTimes{} : state_->gpus.feeder->times();
}

}  // namespace polybatch
