#include "host/diagnostics/problems.hpp"

#include <fmt/format.h>

#include "host/notation/spelling.hpp"
#include "host/search/formulas.hpp"
#include "host/search/lookup.hpp"
#include "host/search/numbers.hpp"
#include "polybatch/error.hpp"

namespace polybatch::diagnostics {
namespace {

using Mode = Subject::Mode;

// The generator's blocks differ in yield, so a sample of them is spread over this many windows.
constexpr Word kWindows = 16;

}  // namespace

const std::vector<Subject>& subjects() {
  static const std::vector<Subject> all = [] {
    std::vector<Subject> list;
    for (const Operation& operation : operations())
      if (const Coverage& coverage = operation.method->coverage; coverage.draw != nullptr)
        list.push_back({std::string(operation.name), Mode::batch, &operation, coverage});
    const Operation& primitive = operation_named("primitive");
    Coverage coverage = primitive.method->coverage;
    coverage.benchmarks = {{2, 32}, {2, 64}, {2, 128}, {3, 16}};
    list.push_back({"search", Mode::ascending, &primitive, coverage});
    coverage.benchmarks = {{2, 32}, {2, 48}, {3, 16}};
    list.push_back({"unordered", Mode::unordered, &primitive, coverage});
    return list;
  }();
  return all;
}

const Subject& subject_named(std::string_view name) {
  std::vector<std::string> names;
  for (const Subject& subject : subjects()) {
    if (subject.name == name) return subject;
    names.push_back(subject.name);
  }
  throw InputError(
      fmt::format("--operation: there is no '{}'; did you mean '{}'?", name, nearest(name, names)));
}

bool Case::exists() const {
  return subject->mode != Mode::unordered || unordered_blocks(static_cast<int>(degree), field) > 0;
}

std::string Case::name() const {
  return fmt::format("{}, p = {}, degree {}", subject->name, field.p(), degree);
}

Problems::Problems(const Case& what, GroupOrders& groups, Word seed)
    : case_(what),
      domain_{what.field, groups},
      group_(what.subject->searches() ? &search::factored_group(what.field, what.degree, groups) : nullptr),
      seed_(seed << 32 | what.degree) {}

void Problems::pose(std::size_t count, std::size_t distinct, bool planted) {
  const auto& [subject, field, n] = case_;
  Random random(seed_);
  count_ = count;
  if (subject->mode == Mode::unordered) {
    const Word blocks = unordered_blocks(static_cast<int>(n), field);
    count_ = std::clamp<Word>(count / kWindows * kWindows, kWindows, blocks);
    for (windows_.clear(); windows_.size() < kWindows;) {
      const Word first = random.below(blocks - count_ / kWindows + 1);
      if (next_live_block(static_cast<int>(n), field, true, first) == first) windows_.push_back(first);
    }
  } else if (subject->mode == Mode::ascending) {
    // From x^n + x^(n-1), which is aligned for any sieve and past the barren start.
    first_ = search::power(field.p(), n - 1);
    if (const mpz_class left = first_ * (field.p() - 1); left < count) count_ = left.get_ui();
  } else {
    inputs_.clear();
    distinct = std::min(count, distinct);
    for (std::size_t i = 0; i < distinct; ++i)
      subject->coverage.draw({field, n, random, planted ? std::optional(i) : std::nullopt}, inputs_.polys);
    const std::size_t arity = inputs_.polys.size() / distinct;
    for (std::size_t i = 0; inputs_.polys.size() < count * arity; ++i)
      inputs_.polys.push(to_poly(inputs_.polys[i]));
    inputs_.close(arity, count);
  }
}

std::size_t Problems::solve(Environment& environment) {
  switch (case_.subject->mode) {
    case Mode::batch:
      results_.clear();
      run_batch(*case_.subject->operation->method, environment, inputs_, results_);
      return count_;
    case Mode::ascending: environment.engine.scan(operands(0)[0], count_, group_, found_); break;
    case Mode::unordered:
      found_.clear();
      for (const Word first : windows_) {
        environment.engine.unordered(static_cast<int>(case_.degree), first, count_ / kWindows, *group_,
                                     window_);
        case_.field.binary()
            ? found_.append(window_)
            : search::append_by_value(case_.field, static_cast<int>(case_.degree), window_, found_);
      }
  }
  return found_.size();
}

Operands Problems::operands(std::size_t record) {
  if (case_.subject->mode == Mode::batch) return gather(inputs_, record, operands_);
  if (case_.subject->mode == Mode::ascending)
    search::monic_at(case_.field, case_.degree, first_ + record, candidate_);
  operands_.assign(1, case_.subject->mode == Mode::ascending ? PolyView(candidate_) : found_[record]);
  return {operands_};
}

void Problems::expect(std::size_t record, RecordFunction* Method::* solver, Results& expected) {
  (case_.subject->operation->method->*solver)(domain_, operands(record), expected);
}

std::vector<std::shared_ptr<libraries::Baseline>> Problems::baselines(std::size_t count) {
  const std::optional<libraries::Call> call = libraries::call_named(case_.subject->operation->name);
  if (!call) return {};
  Records records;
  for (std::size_t i = 0; i < count; ++i) {
    const Operands record = operands(i);
    for (const PolyView f : record) records.polys.push(f);
    records.close(record.size());
  }
  return libraries::baselines(*call, case_.field, records,
                              needs_group(*call) ? domain_.groups.of_degree(case_.degree) : GroupOrder());
}

void Problems::check(std::size_t record, const Results& expected, std::size_t index) {
  const auto& [subject, field, n] = case_;
  const Operands input = operands(record);
  if (subject->searches()) {
    results_.clear();
    results_.append(subject->mode == Mode::unordered || search::find_ascending(found_, input[0]).has_value());
  }
  const std::size_t at = subject->searches() ? 0 : record;
  if (same_result(results_, at, expected, index)) return;
  const std::vector<Parameter>& fields = subject->operation->results;
  throw VerificationError(fmt::format(
      "{}: record {} is wrong\n  input:    {}\n  result:   {}\n  expected: {}", case_.name(), record + 1,
      describe_operands(field, *subject->operation, input), describe_result(field, fields, results_, at),
      describe_result(field, fields, expected, index)));
}

}  // namespace polybatch::diagnostics
