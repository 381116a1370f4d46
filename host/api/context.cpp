// The public interface: checks what the caller gives, and passes it to the evaluators and the search.
#include <fmt/format.h>

#include <array>
#include <map>
#include <mutex>
#include <set>

#include "host/notation/notation.hpp"
#include "host/ops/evaluator.hpp"
#include "host/ops/ranges.hpp"
#include "host/pipeline/cores.hpp"
#include "host/search/search.hpp"
#include "host/search/team.hpp"
#include "polybatch/polybatch.hpp"

namespace polybatch {
namespace {

// The words of input in a chunk: for a CPU what stays in its cache, for a GPU what hides a launch.
constexpr std::size_t kCpuChunkWords = 1 << 14, kGpuChunkWords = 1 << 21;

std::vector<mpz_class> integers_of(const std::vector<std::string>& texts) {
  std::vector<mpz_class> numbers;
  for (const std::string& text : texts)
    if (numbers.emplace_back().set_str(text, 10) != 0)
      throw InputError("the factor '" + text + "' is not a decimal integer");
  return numbers;
}

/// Why these words are no polynomial, if they are not.
const char* fault_of(Field field, std::span<const Word> words) {
  if (!field.binary() && std::ranges::any_of(words, [&](Word c) { return c >= field.p(); }))
    return "a coefficient is not below p";
  return degree(field, trimmed(words)) > kMaxDegree ? "the degree is past the limit of 2^20" : nullptr;
}

std::size_t rows_of(ConstPolys batch) {
  if (batch.width == 0 || batch.words.size() % batch.width != 0)
    throw InputError(fmt::format("{} words do not make rows of width {}", batch.words.size(), batch.width));
  return batch.size();
}

void expect_rows(std::size_t rows, std::size_t wanted) {
  if (rows != wanted)
    throw InputError(fmt::format("one batch has {} rows and another {}; they must be equal", wanted, rows));
}

/// Makes a record of each row from `begin` to `end`, as a matrix that the kernels read in place.
void interleave(Field field, std::span<const ConstPolys> inputs, std::size_t begin, std::size_t end,
                Records& records) {
  const std::size_t width = std::ranges::max(inputs, {}, &ConstPolys::width).width,
                    stride = inputs.size() * width;
  const bool always_valid = field.binary() && 64 * width <= kMaxDegree;
  records.clear();
  Word* column = records.polys.push_rows((end - begin) * inputs.size(), width);
  for (const ConstPolys input : inputs) {
    for (std::size_t i = begin; i < end; ++i) {
      if (const char* fault = always_valid ? nullptr : fault_of(field, input[i]))
        throw InputError(fmt::format("row {}: {}", i, fault));
      Word* row = column + (i - begin) * stride;
      for (std::size_t k = 0; k < width; ++k) row[k] = k < input.width ? input[i][k] : 0;
    }
    column += width;
  }
  records.close(inputs.size(), end - begin);
}

/// Copies every `step`th polynomial from `first` on to the rows from `begin` on.
void copy_out(const PolyList& from, std::size_t first, std::size_t step, Polys to, std::size_t begin) {
  for (std::size_t k = first, i = begin; k < from.size(); k += step, ++i) {
    const PolyView f = from[k];
    if (f.size() > to.width)
      throw InputError(fmt::format("row {}: the result takes {} words, but the output has width {}", i,
                                   f.size(), to.width));
    for (std::size_t w = 0; w < to.width; ++w) to[i][w] = w < f.size() ? f[w] : 0;
  }
}

search::Options options_of(Field field, const Query& query) {
  return {.field = field,
          .degrees = {query.degree},
          .irreducible = query.irreducible,
          .unordered = query.unordered,
          .limit = query.limit,
          .weight = query.weight};
}

}  // namespace

struct Context::State {
  struct Worker {
    std::map<const Operation*, Evaluator> evaluators;
    Records records;
    Results results;
  };

  Field field;
  Verify verify;
  GroupOrders groups;
  std::function<void(const std::string&)> on_note;
  std::mutex note_mutex;
  std::set<std::string> noted;
  DeviceChoice choice;
  Devices devices;
  std::vector<Worker> workers;

  State(Word prime, const Settings& settings)
      : field(prime),
        verify(verify_named(settings.verify)),
        groups(field, integers_of(settings.factors)),
        on_note(settings.on_note),
        choice(choose(settings.device)),
        devices(choice),
        workers(devices.workers(settings.threads != 0 ? settings.threads : available_cores())) {}

  DeviceChoice choose(const std::string& device) {
    DeviceChoice chosen = parse_device_choice(device);
    chosen.on_note = [this](const std::string& text) { note(text); };
    return chosen;
  }

  void note(const std::string& text) {
    const std::lock_guard lock(note_mutex);
    if (on_note && noted.insert(text).second) on_note(text);
  }

  /// Calls take(results, first row) for each chunk, on many threads.
  template <class Take>
  void evaluate(std::string_view name, std::span<const ConstPolys> inputs, Take take) {
    const Operation& operation = operation_named(name);
    const std::size_t rows = rows_of(inputs[0]);
    std::size_t words = 0;
    for (const ConstPolys input : inputs) expect_rows(rows_of(input), rows), words += input.width;
    for (Worker& worker : workers)
      if (worker.evaluators.contains(&operation)) worker.evaluators.at(&operation).resume();

    const std::size_t step = 1 + (devices.on_gpu() ? kGpuChunkWords : kCpuChunkWords) / words;
    for_each_range(rows, step, workers.size(), [&](std::size_t begin, std::size_t end, unsigned index) {
      Worker& worker = workers[index];
      interleave(field, inputs, begin, end, worker.records);
      const auto entry =
          worker.evaluators.try_emplace(&operation, operation, field, verify, devices, groups, index);
      entry.first->second.run(worker.records, worker.results);
      for (const std::string& text : worker.results.notes) note(text);
      take(worker.results, begin);
    });
  }

  void to_polys(std::string_view name, ConstPolys f, ConstPolys g, std::span<const Polys> outputs) {
    for (const Polys output : outputs) expect_rows(rows_of(output), rows_of(f));
    evaluate(name, std::array{f, g}, [&](const Results& results, std::size_t begin) {
      for (std::size_t k = 0; k < outputs.size(); ++k)
        copy_out(results.polys.polys, k, outputs.size(), outputs[k], begin);
    });
  }

  void to_answers(std::string_view name, ConstPolys f, std::span<Answer> answers) {
    expect_rows(answers.size(), rows_of(f));
    evaluate(name, std::array{f}, [&](const Results& results, std::size_t begin) {
      for (const Verdict verdict : results.verdicts) answers[begin++] = static_cast<Answer>(verdict);
    });
  }

  void search(const search::Options& options, const search::Sink& sink) {
    search::validate(options);
    search::Team team(options, groups, choice, verify, workers.size());
    search::run(options, groups, team, sink);
  }
};

Context::Context(std::uint64_t prime, const Settings& settings)
    : state_(std::make_unique<State>(prime, settings)) {}
Context::Context(Context&&) noexcept = default;
Context& Context::operator=(Context&&) noexcept = default;
Context::~Context() = default;

std::size_t Context::width_for(std::int64_t degree) const {
  return state_->field.words_for(std::clamp<std::int64_t>(degree, 0, INT64_MAX / 2) + 1);
}

std::vector<std::uint64_t> Context::parse(std::string_view text, std::string_view notation) const {
  return parse_poly(state_->field, text, notation_named(notation));
}

std::string Context::format(std::span<const std::uint64_t> poly, std::string_view notation) const {
  if (const char* fault = fault_of(state_->field, poly)) throw InputError(fault);
  return format_poly(state_->field, trimmed(poly), notation_named(notation));
}

void Context::gcd(ConstPolys f, ConstPolys g, Polys d) { state_->to_polys("gcd", f, g, std::array{d}); }

void Context::xgcd(ConstPolys f, ConstPolys g, Polys d, Polys u, Polys v) {
  state_->to_polys("xgcd", f, g, std::array{d, u, v});
}

void Context::irreducible(ConstPolys f, std::span<Answer> answers) {
  state_->to_answers("irreducible", f, answers);
}

void Context::primitive(ConstPolys f, std::span<Answer> answers) {
  state_->to_answers("primitive", f, answers);
}

std::uint64_t Context::search(const Query& query, const std::function<bool(ConstPolys)>& receive) {
  struct Stop : std::exception {};
  const std::size_t width = width_for(query.degree);
  std::uint64_t handed = 0;
  std::vector<Word> words;
  const auto hand_over = [&](const PolyList& polys, const Block&) {
    if (polys.empty()) return;
    words.resize(polys.size() * width);
    copy_out(polys, 0, 1, {words, width}, 0);
    handed += polys.size();
    if (!receive({words, width})) throw Stop();
  };
  try {
    state_->search(options_of(state_->field, query), {.results = hand_over});
  } catch (const Stop&) {
    return handed;
  }
  return handed;
}

std::uint64_t Context::count(const Query& query) {
  search::Options options = options_of(state_->field, query);
  options.count = true;
  std::uint64_t total = 0;
  state_->search(options, {.finished = [&](std::int64_t, Word found) { total += found; }});
  return total;
}

}  // namespace polybatch
