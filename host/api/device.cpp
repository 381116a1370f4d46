// The batch operations on matrices in a GPU's memory.
#include <fmt/format.h>

#include "host/api/rows.hpp"
#include "host/api/state.hpp"
#include "kernels/cuda/device_memory.hpp"

namespace polybatch {
namespace {

using kernels::Direction, kernels::Op;

struct GpuOperation {
  std::string_view name;
  std::optional<Op> op;  // none for the tests of one polynomial
  bool answers;
};

constexpr GpuOperation kGpuOperations[] = {{"gcd", Op::gcd, false},       {"xgcd", Op::xgcd, false},
                                           {"invmod", Op::invmod, true},  {"resultant", Op::resultant, false},
                                           {"mulmod", Op::mulmod, false}, {"powmod", Op::powmod, false},
                                           {"irreducible", {}, true},     {"primitive", {}, true}};

const GpuOperation& gpu_operation(const Operation& operation, const GpuBatch& batch) {
  const auto found = std::ranges::find(kGpuOperations, operation.name, &GpuOperation::name);
  if (found == std::end(kGpuOperations)) {
    std::string names;
    for (const GpuOperation& known : kGpuOperations) names += fmt::format("{}, ", known.name);
    throw InputError(fmt::format("only {}take batches in a GPU's memory; for {}, copy the batch to the host",
                                 names.replace(names.size() - 2, 1, ""), operation.name));
  }
  if (batch.operands.size() != operation.operands.size())
    throw InputError(fmt::format("in a GPU's memory, {} takes {} operands, not {}", operation.name,
                                 operation.operands.size(), batch.operands.size()));
  for (const GpuOperand& operand : batch.operands)
    if (operand.width == 0) throw InputError("an operand has rows of width 0");
  return *found;
}

/// Whether some p^n - 1 that a row of this width may have needed is not fully factored.
bool may_hold_unknown(Field field, const GroupOrders& groups, std::size_t width) {
  const std::size_t degrees = std::min<std::size_t>(width, kMaxDegree) * (field.binary() ? 64 : 1);
  for (std::int64_t n = 1; n < static_cast<std::int64_t>(degrees); ++n)
    if (const GroupOrder* group = groups.if_known(n); group != nullptr && !group->complete()) return true;
  return false;
}

/// Returns the first row that was unknown.
std::optional<std::size_t> replace_unknown(const GpuBatch& batch, Answer* answers, Answer replacement) {
  std::vector<Answer> copy(batch.rows);
  kernels::copy_with_gpu(batch.gpu, Direction::to_host, copy.data(), answers, batch.rows, batch.stream);
  const auto first = std::ranges::find(copy, Answer::unknown);
  if (first == copy.end()) return std::nullopt;
  std::replace(first, copy.end(), Answer::unknown, replacement);
  kernels::copy_with_gpu(batch.gpu, Direction::to_gpu, answers, copy.data(), batch.rows, batch.stream);
  return first - copy.begin();
}

}  // namespace

DeviceBatches& Context::State::batches_on(int gpu) {
  if (choice.kind == DeviceKind::cpu || choice.kind == DeviceKind::reference ||
      (!choice.gpus.empty() && std::ranges::count(choice.gpus, gpu) == 0))
    throw InputError(fmt::format("the batch is on GPU {}, but the device is '{}'", gpu, settings.device));
  if (verify == Verify::all)
    throw InputError(
        "a batch in a GPU's memory cannot be verified, since the reference path runs on the host");
  return gpu_batches.try_emplace(gpu, field, gpu).first->second;
}

void Context::compute_on_gpu(std::string_view name, const GpuBatch& batch,
                             const std::vector<GpuPolys>& results, Answer* answers) {
  const GpuOperation& known = gpu_operation(operation_named(name), batch);
  if (!known.op && !results.empty()) throw InputError(fmt::format("{} gives only answers", name));
  if (!known.answers && answers != nullptr) throw InputError(fmt::format("{} gives no answers", name));
  DeviceBatches& gpu = state_->batches_on(batch.gpu);

  std::vector<DeviceInput> inputs;
  std::vector<std::shared_ptr<void>> copies;
  for (const GpuOperand& operand : batch.operands) {
    inputs.push_back({operand.words, operand.width, operand.stride});
    if (!operand.on_host || batch.rows == 0) continue;
    const std::size_t bytes = ((batch.rows - 1) * operand.stride + operand.width) * sizeof(Word);
    void* const copy = copies.emplace_back(kernels::allocate_on_gpu(batch.gpu, bytes)).get();
    kernels::copy_with_gpu(batch.gpu, Direction::to_gpu, copy, operand.words, bytes, batch.stream);
    inputs.back().data = static_cast<const Word*>(copy);
  }
  std::vector<DeviceOutput> outputs(results.size());
  std::ranges::transform(results, outputs.begin(), [](GpuPolys result) {
    return DeviceOutput{result.words, result.width, result.stride};
  });

  auto* const verdicts = reinterpret_cast<Verdict*>(answers);
  if (known.op) {
    gpu.compute(*known.op, batch.rows, inputs, outputs, verdicts, batch.stream);
  } else if (name == "primitive") {
    gpu.primitive(batch.rows, inputs[0], state_->groups, verdicts, batch.stream);
  } else {
    gpu.irreducible(batch.rows, inputs[0], verdicts, batch.stream);
  }
}

GpuResults Context::results_on_gpu(std::string_view name, const GpuBatch& batch, Answer unknown) {
  const Operation& operation = operation_named(name);
  const GpuOperation& known = gpu_operation(operation, batch);
  state_->batches_on(batch.gpu);
  std::vector<std::size_t> widths(batch.operands.size());
  std::ranges::transform(batch.operands, widths.begin(), &GpuOperand::width);
  const std::size_t width = api::result_width(operation, widths);
  if (batch.rows > SIZE_MAX / sizeof(Word) / width) throw std::bad_alloc();

  GpuResults results;
  const auto allocate = [&](std::size_t bytes) {
    return results.memory.emplace_back(kernels::allocate_on_gpu(batch.gpu, bytes)).get();
  };
  for (std::size_t k = 0; known.op && k < operation.results.size(); ++k)
    results.values.push_back({static_cast<Word*>(allocate(batch.rows * width * sizeof(Word))), width});
  if (known.answers) results.answers = static_cast<Answer*>(allocate(batch.rows));
  compute_on_gpu(name, batch, results.values, results.answers);
  if (needs_factors(operation) && batch.rows > 0 &&
      may_hold_unknown(state_->field, state_->groups, widths[0]))
    results.first_unknown = replace_unknown(batch, results.answers, unknown);
  return results;
}

}  // namespace polybatch
