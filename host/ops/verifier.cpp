// A sample has two parts. A survey of the batch finds the kinds of record that have not been checked lately,
// since a rare kind is what takes a rare kernel. The rest of the budget goes to records from all over it.
#include "host/ops/verifier.hpp"

#include <fmt/format.h>

#include <unordered_map>

#include "host/notation/characters.hpp"
#include "host/ops/estimates.hpp"
#include "host/ops/identities.hpp"
#include "host/reference/scatter.hpp"

namespace polybatch {
namespace {

using reference::Claim;

// A sample of a batch ends at this many records that cost too much to check.
constexpr int kMaxRefusals = 4;
// What a survey takes for each operand, and the share of the run that surveys may take.
constexpr double kSurveySeconds = 4e-9, kSurveyShare = 0.005;
// Less than this earns no check, and a lone small problem takes less time than asking the budget does.
constexpr double kLeastReport = 50e-6;

/// What decides which kernel a record gets and what that has to do: its sizes to within a quarter or a half,
/// whether it has more than two operands, and its verdict.
Word kind_of(Field field, const Records& records, const Results& results, std::size_t i) {
  Word most = 0, least = ~Word{0};
  for (std::size_t k = records.start(i), end = records.start(i + 1); k < end; ++k) {
    const Word terms = degree(field, records.polys[k]) + 1;
    most = std::max(most, terms);
    least = std::min(least, terms);
  }
  const int dropped = std::max(static_cast<int>(std::bit_width(most)) - 3, 0);
  return (4 * dropped + (most >> dropped)) << 16 | std::bit_width(least) << 8 |
         (records.count(i) > 2 ? 4 : 0) | static_cast<Word>(results.verdict(i));
}

}  // namespace

Verify verify_named(std::string_view name) {
  if (name == "sample") return Verify::sample;
  if (name == "all") return Verify::all;
  if (name == "none") return Verify::none;
  throw InputError("--verify takes sample, all or none, not " + excerpt(name));
}

void Verifier::fail(const Computed& batch, std::size_t i, const std::string& objection) {
  const Field field = environment_.field;
  const std::vector<Parameter> fields = results_of(operation_, field, environment_.options);
  throw Mismatch(
      i, fmt::format("{} over Z_{} failed verification\n  input: {}\n  {}: {}\n  {}", operation_.name,
                     field.p(), describe_operands(field, operation_, gather(batch.records, i, operands_)),
                     devices_.description(), describe_result(field, fields, batch.results, i), objection));
}

void Verifier::compare(const Computed& batch, std::size_t i, RecordFunction* function, const char* name) {
  expected_.clear();
  function(environment_, gather(batch.records, i, operands_), expected_);
  if (same_result(batch.results, i, expected_, 0)) return;
  const Field field = environment_.field;
  fail(
      batch, i,
      fmt::format("{}: {}", name,
                  describe_result(field, results_of(operation_, field, environment_.options), expected_, 0)));
}

void Verifier::check_on_reference(const Computed& batch, std::size_t i) {
  const Method& method = *operation_.method;
  if (method.check == nullptr) return compare(batch, i, method.reference, "reference");
  const std::string fault = method.check(environment_, gather(batch.records, i, operands_), batch.results, i,
                                         verify_ == Verify::all);
  if (!fault.empty()) fail(batch, i, "reference: " + fault);
}

/// On the reference path, or else on the libraries if they did not compute the batch, or else by an identity.
bool Verifier::check_if_affordable(const Computed& batch, std::size_t i, Claim claim) {
  const Method& method = *operation_.method;
  const Field field = environment_.field;
  reference::Budget& budget = devices_.budget();
  const Operands operands = gather(batch.records, i, operands_);
  const double seconds = method.seconds(field, operands);
  const auto on_reference = [&] { check_on_reference(batch, i); };
  const auto on_library = [&] { compare(batch, i, method.library, "NTL or FLINT"); };
  const auto by_identity = [&] {
    if (!method.identity(field, operands, batch.results.values, i))
      fail(batch, i, "this does not fit the input modulo a small polynomial");
  };
  const bool has_twin = method.library != nullptr && batch.routes != 0 && (batch.routes & kLibrary) == 0;
  const auto gain = method.library_gain != nullptr ? method.library_gain : ops::euclid_gain;
  refused_ = !budget.spend(seconds, claim, on_reference) &&
             !(has_twin && budget.spend(seconds / gain(field, operands), claim, on_library)) &&
             !(method.identity != nullptr && batch.results.rejection(i) == nullptr &&
               budget.spend(ops::identity_seconds(field, operands), claim, by_identity));
  if (!refused_) ++verified_;
  return !refused_;
}

void Verifier::check_new_kinds(const Computed& batch) {
  // For each kind, one of its records: from a random place, so that it is not always the first lane.
  std::unordered_map<Word, std::size_t> unchecked;
  const auto survey = [&] {
    std::array<Word, 64> recent{};  // by a hash of the kind, which spares most records the sets
    const std::size_t size = batch.records.size();
    for (std::size_t left = size, i = random_.below(size); left > 0; --left, i = i + 1 < size ? i + 1 : 0) {
      const Word kind =
          Word{batch.routes + 1} << 32 | kind_of(environment_.field, batch.records, batch.results, i);
      if (std::exchange(recent[kind * 0x9e3779b97f4a7c15 >> 58], kind) != kind &&
          !checked_kinds_.contains(kind))
        unchecked.try_emplace(kind, i);
    }
  };
  const double seconds = kSurveySeconds * static_cast<double>(batch.records.polys.size());
  if ((surveyed_routes_ >> batch.routes & 1) != 0 && survey_credit_ < seconds) return;
  if (!devices_.budget().spend(seconds, Claim::first, survey)) return;
  surveyed_routes_ |= 1U << batch.routes;
  survey_credit_ = 0;
  for (const auto& [kind, i] : unchecked) {
    if (!check_if_affordable(batch, i, Claim::first)) continue;
    checked_kinds_.insert(kind);
    firsts_.push_back(i);
  }
  std::ranges::sort(firsts_);
}

/// Records whose verdict is yes and the others take turns, however few there are of one.
void Verifier::check_scattered(const Computed& batch) {
  const std::size_t size = batch.records.size();
  std::array walks{reference::Scatter(size, random_.word()),
                   reference::Scatter(batch.results.verdicts.empty() ? 0 : size, random_.word())};
  for (int refusals = 0; refusals < kMaxRefusals && !(walks[0].done() && walks[1].done());) {
    const bool yes = verified_ % 2 == 0 ? !walks[0].done() : walks[1].done();
    const std::size_t i = walks[yes ? 0 : 1].next();
    if ((batch.results.verdict(i) == Verdict::yes) != yes || std::ranges::binary_search(firsts_, i)) continue;
    if (!check_if_affordable(batch, i, Claim::routine)) ++refusals;
  }
}

void Verifier::check_sample(const Computed& batch, double earned) {
  worked_ += earned;
  survey_credit_ += kSurveyShare * earned;
  if (worked_ > forget_at_) {
    forget_at_ = 2 * worked_;
    surveyed_routes_ = 0;
    checked_kinds_.clear();
  }
  firsts_.clear();
  check_new_kinds(batch);
  refused_ = devices_.budget().available() <= 0;
  if (!refused_) check_scattered(batch);
}

void Verifier::check(const Records& records, const Results& results) {
  if (verify_ == Verify::none) return;
  const Computed batch{records, results, environment_.engine.take_routes()};
  unreported_ += since_check_.lap();
  if (refused_ && unreported_ < kLeastReport && (surveyed_routes_ >> batch.routes & 1) != 0) return;
  const double earned = std::exchange(unreported_, 0);
  devices_.budget().earn(earned);
  if (verify_ == Verify::sample) {
    check_sample(batch, earned);
  } else {
    for (std::size_t i = 0; i < records.size(); ++i) check_on_reference(batch, i);
    verified_ += records.size();
  }
  resume();
}

}  // namespace polybatch
