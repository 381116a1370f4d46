#include "host/ops/evaluator.hpp"

#include <fmt/format.h>

#include "host/notation/characters.hpp"
#include "host/notation/notation.hpp"
#include "host/ops/workspace.hpp"
#include "host/reference/sampler.hpp"

namespace polybatch {
namespace {

// A sample of a batch ends at this many records that cost too much to check.
constexpr int kMaxRefusals = 4;

std::string describe_operands(const Operation& operation, Field field, Operands operands) {
  std::string text;
  for (int k = 0; const PolyView f : operands) {
    if (k > 0) text += "; ";
    text +=
        k++ == operation.integer_operand ? format_poly(Field(), f, Notation::integer) : format_poly(field, f);
  }
  return text;
}

/// Different results get different texts, so these serve both to compare and to report.
std::string describe_result(ResultKind kind, Field field, const Results& results, std::size_t i) {
  const auto rejection = std::ranges::lower_bound(results.rejections, i, {}, &Rejection::record);
  if (rejection != results.rejections.end() && rejection->record == i) return "error: " + rejection->cause;
  std::string text;
  switch (kind) {
    case ResultKind::polys:
      for (std::size_t k = 0; k < results.polys.count(i); ++k)
        text += (k > 0 ? "; " : "") + format_poly(field, results.polys.at(i, k));
      return text.empty() ? "none" : text;
    case ResultKind::verdict:
      return results.verdicts[i] == Verdict::yes  ? "true"
             : results.verdicts[i] == Verdict::no ? "false"
                                                  : "unknown";
    case ResultKind::text: return results.texts[i];
    case ResultKind::factorisation:
      text = std::to_string(results.factorisations[i].unit);
      for (const Factor& factor : results.factorisations[i].factors)
        text += fmt::format(" * ({})^{}", format_poly(field, factor.poly), factor.multiplicity);
  }
  return text;
}

}  // namespace

Verify verify_named(std::string_view name) {
  if (name == "sample") return Verify::sample;
  if (name == "all") return Verify::all;
  if (name == "none") return Verify::none;
  throw InputError("--verify takes sample, all or none, not " + excerpt(name));
}

struct Evaluator::State {
  const Operation& operation;
  Verify verify;
  Devices& devices;
  Workspace workspace;
  reference::Sampler sampler = {};
  std::uint64_t verified = 0;
  Word position = 0;  // where in its batch the next sample starts
  Records screened = {};
  std::vector<PolyView> operands = {};
  Results expected = {};

  State(const Operation& what, Field field, Verify how, Devices& where, GroupOrders& groups, unsigned worker)
      : operation(what),
        verify(how),
        devices(where),
        workspace{field, groups, Engine(field, where, worker)} {}

  /// Rejects the records that divide by 0. If there are any, they divide by 1 in the copy `screened`.
  void screen(const Records& records, std::vector<Rejection>& rejections) {
    if (!operation.divides) return;
    const std::size_t arity = records.arity();
    for (std::size_t i = 0; i < records.size(); ++i)
      if (records.polys[(i + 1) * arity - 1].empty())
        rejections.push_back(
            {i, fmt::format("division by zero: the last operand of '{}' must not be 0", operation.record)});
    if (rejections.empty()) return;
    screened.clear();
    for (std::size_t k = 0; k < records.polys.size(); ++k) {
      if ((k + 1) % arity == 0 && records.polys[k].empty())
        screened.polys.push_word(1);
      else
        screened.polys.push(records.polys[k]);
    }
    screened.close(arity, records.size());
  }

  /// Checks record i, whose operands have been gathered.
  void check(const Results& results, std::size_t i) {
    const Field field = workspace.field;
    expected.clear();
    operation.method.reference(workspace, operands, expected);
    const std::string got = describe_result(operation.result, field, results, i);
    const std::string wanted = describe_result(operation.result, field, expected, 0);
    if (got != wanted)
      throw Mismatch(i,
                     fmt::format("{} over Z_{} failed verification\n  input: {}\n  {}: {}\n  reference: {}",
                                 operation.name, field.p(), describe_operands(operation, field, operands),
                                 devices.description(), got, wanted));
    ++verified;
  }

  /// Neighbouring records lie in different lanes, so a run from a wandering start reaches every lane.
  void check_sample(const Records& records, const Results& results) {
    int refusals = 0;
    for (std::size_t k = 0; k < records.size() && refusals < kMaxRefusals; ++k) {
      const std::size_t i = ((position >> 32) + k) % records.size();
      gather(records, i, operands);
      if (!sampler.run(operation.method.seconds(workspace.field, operands), [&] { check(results, i); }))
        ++refusals;
    }
    position += 0x9e3779b97f4a7c15;
  }

  void run(const Records& records, Results& results) {
    if (devices.kind() == DeviceKind::reference) {
      for (std::size_t i = 0; i < records.size(); ++i) {
        gather(records, i, operands);
        operation.method.reference(workspace, operands, results);
      }
      return;
    }
    operation.method.batch(workspace, records, results);
    if (verify == Verify::sample) check_sample(records, results);
    for (std::size_t i = 0; verify == Verify::all && i < records.size(); ++i) {
      gather(records, i, operands);
      check(results, i);
    }
  }
};

Evaluator::Evaluator(const Operation& operation, Field field, Verify verify, Devices& devices,
                     GroupOrders& groups, unsigned worker)
    : state_(std::make_unique<State>(operation, field, verify, devices, groups, worker)) {}

Evaluator::~Evaluator() = default;

void Evaluator::run(const Records& records, Results& results) {
  results.clear();
  if (records.size() == 0) return;
  std::vector<Rejection> divisions_by_zero;
  state_->screen(records, divisions_by_zero);
  state_->run(divisions_by_zero.empty() ? records : state_->screened, results);
  if (!divisions_by_zero.empty()) results.rejections = std::move(divisions_by_zero);
}

void Evaluator::resume() { state_->sampler.restart(); }

std::uint64_t Evaluator::verified() const { return state_->verified; }

}  // namespace polybatch
