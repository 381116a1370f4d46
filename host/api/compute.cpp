// The batch operations on matrices in the caller's memory.
#include "host/api/chunks.hpp"
#include "host/api/lengths.hpp"
#include "host/api/rows.hpp"
#include "host/api/state.hpp"
#include "host/notation/spelling.hpp"
#include "host/pipeline/meter.hpp"
#include "host/shared/shared.hpp"

namespace polybatch {
namespace {

// The first chunk stays in a CPU's cache, and takes the reference path no longer than this. A batch that fits
// in it is not worth a second thread.
constexpr std::size_t kFirstChunkWords = 1 << 14;
constexpr double kFirstChunkSeconds = 0.25;

std::size_t result_width(Field field, const Operation& operation, std::span<const Operand> operands) {
  std::vector<std::size_t> widths(operands.size());
  std::ranges::transform(operands, widths.begin(), &Operand::width);
  if (const ValueKind kind = operation.operands[0].kind; api::has_length(kind))
    widths[0] = field.words_for(api::greatest_length(field, kind, operands[0]) + 1);
  return api::result_width(operation, widths);
}

/// As the functions that take the caller's outputs want it: nothing is broadcast.
std::vector<Column> columns_in(ConstPolys f, ConstPolys g, std::initializer_list<Polys> outputs) {
  api::expect_rows(api::rows_of(g), api::rows_of(f));
  std::vector<Column> columns;
  for (const Polys output : outputs) {
    api::expect_rows(api::rows_of(output), f.size());
    columns.push_back({.values = output});
  }
  return columns;
}

void answer(Context& context, std::string_view operation, ConstPolys f, std::span<Answer> answers) {
  api::expect_rows(answers.size(), api::rows_of(f));
  std::ranges::copy(context.compute(operation, {{f.words, f.width}})[0].answers, answers.begin());
}

}  // namespace

void Context::State::evaluate(const Operation& operation, std::span<const Operand> operands,
                              const Options& options, std::span<Column> columns) {
  const std::size_t rows = api::records_of(operands);
  const std::size_t words = operands.size() * std::ranges::max(operands, {}, &Operand::width).width;
  std::size_t first = 1 + kFirstChunkWords / words;
  if (rows > 1 && !devices.on_gpu()) {
    std::vector<PolyView> views;
    api::interleave(field, operation, operands, 0, 1, workers[0].records);
    const double seconds = operation.method->seconds(field, gather(workers[0].records, 0, views));
    if (static_cast<double>(first) * seconds > kFirstChunkSeconds)
      first = 1 + static_cast<std::size_t>(kFirstChunkSeconds / seconds);
    // The estimate is then that of the check, and says nothing of the work.
    if (operation.method->check != nullptr) first = 1;
  }

  // A thread may report a step while another passes on a note.
  const std::function<bool(const Progress&)> on_progress = [this](const Progress& progress) {
    const std::lock_guard lock(callback_mutex);
    return !settings.on_progress || settings.on_progress(progress);
  };
  const Meter meter(on_progress, "records");
  std::mutex done_mutex;
  std::once_flag has_answers;
  std::size_t done = 0;
  api::for_each_chunk(
      rows, words, first, devices, workers.size(), [&](std::size_t begin, std::size_t end, unsigned index) {
        Worker& worker = workers[index];
        const StepListener steps(meter.step_listener());
        auto entry = worker.evaluators.find(&operation);
        if (entry == worker.evaluators.end() || entry->second.options() != options) {
          worker.evaluators.erase(&operation);
          entry = worker.evaluators
                      .try_emplace(&operation, operation, Domain{field, groups, options}, verify, devices)
                      .first;
        }
        entry->second.resume();
        worker.records.clear();
        devices.pin(worker.records.polys, (end - begin) * words);
        api::interleave(field, operation, operands, begin, end, worker.records);
        entry->second.run(worker.records, worker.results);
        for (const std::string& text : worker.results.notes) note(text);
        if (!worker.results.verdicts.empty())
          std::call_once(has_answers, [&] {
            for (Column& column : columns) column.answers.resize(rows, Answer::yes);
          });
        api::scatter(worker.results, columns, begin);
        const std::lock_guard lock(done_mutex);
        done += end - begin;
        meter.update(done, static_cast<double>(done) / static_cast<double>(rows));
      });
}

std::vector<Column> Context::State::shared(const Operation& operation, std::span<const Operand> operands,
                                           const Options& options) {
  const std::size_t rows = api::records_of(operands), width = operands[0].width;
  Records data;
  if (rows > 0) api::interleave(field, operation, operands, 0, rows, data);
  const Meter meter(settings.on_progress, "records");
  SharedFactors shared(field, verify, devices, workers.size(), [&] {
    const std::lock_guard lock(callback_mutex);
    meter.update(0, -1);
  });
  const bool pairs = options.contains("pairs");
  Results results;
  results.values.polys = shared.parts(data.polys);
  if (pairs) {
    const PolyList parts = std::exchange(results.values.polys, {});
    shared.pairs(data.polys, parts, [&](std::size_t i, std::size_t j, PolyView gcd) {
      results.append(std::array{Poly{i + 1}, Poly{j + 1}, to_poly(gcd)});
    });
  } else {
    results.values.close(1, rows);
    if (const auto row = lone_zero_past_limit(data.polys, results.values.polys))
      results.rejections.push_back({*row, kZeroPastLimit});
  }
  // Only the part of a lone 0 can be longer than the records.
  std::size_t widest = width;
  for (std::size_t i = 0; i < results.values.polys.size(); ++i)
    widest = std::max(widest, results.values.polys[i].size());
  std::vector<Column> columns;
  for (const Parameter& result : results_of(operation, field, options))
    columns.push_back(
        api::make_column(result, results.size(), result.kind == ValueKind::integer ? 1 : widest));
  if (results.size() > 0) api::scatter(results, columns, 0);
  return columns;
}

std::vector<Column> Context::compute(std::string_view name, const std::vector<Operand>& operands,
                                     const Options& options) {
  const Operation& operation = operation_named(name);
  check_names(name, operation.options, options);
  api::check_operand_count(operation, operands.size());
  if (operation.method->data_set) return state_->shared(operation, operands, options);
  const std::size_t rows = api::records_of(operands),
                    width = result_width(state_->field, operation, operands);
  std::vector<Column> columns;
  for (const Parameter& result : results_of(operation, state_->field, options, operands.size()))
    columns.push_back(api::make_column(
        result, rows, result.kind == ValueKind::integer && operation.method->short_integers ? 1 : width));
  state_->evaluate(operation, operands, options, columns);
  return columns;
}

void Context::gcd(ConstPolys f, ConstPolys g, Polys d) {
  std::vector<Column> columns = columns_in(f, g, {d});
  state_->evaluate(operation_named("gcd"), {{{f.words, f.width}, {g.words, g.width}}}, {}, columns);
}

void Context::xgcd(ConstPolys f, ConstPolys g, Polys d, Polys u, Polys v) {
  std::vector<Column> columns = columns_in(f, g, {d, u, v});
  state_->evaluate(operation_named("xgcd"), {{{f.words, f.width}, {g.words, g.width}}}, {}, columns);
}

void Context::irreducible(ConstPolys f, std::span<Answer> answers) {
  answer(*this, "irreducible", f, answers);
}

void Context::primitive(ConstPolys f, std::span<Answer> answers) { answer(*this, "primitive", f, answers); }

}  // namespace polybatch
