#include "host/ops/verifier.hpp"

#include <fmt/format.h>

#include "host/notation/characters.hpp"

namespace polybatch {
namespace {

// A sample of a batch ends at this many records that cost too much to check.
constexpr int kMaxRefusals = 4;

}  // namespace

Verify verify_named(std::string_view name) {
  if (name == "sample") return Verify::sample;
  if (name == "all") return Verify::all;
  if (name == "none") return Verify::none;
  throw InputError("--verify takes sample, all or none, not " + excerpt(name));
}

void Verifier::check_record(const Records& records, const Results& results, std::size_t i) {
  expected_.clear();
  operation_.method->reference(environment_, gather(records, i, operands_), expected_);
  ++verified_;
  if (same_result(results, i, expected_, 0)) return;
  const Field field = environment_.field;
  const std::vector<Parameter> fields = results_of(operation_, field, environment_.options);
  throw Mismatch(i, fmt::format("{} over Z_{} failed verification\n  input: {}\n  {}: {}\n  reference: {}",
                                operation_.name, field.p(),
                                describe_operands(field, operation_, gather(records, i, operands_)),
                                devices_.description(), describe_result(field, fields, results, i),
                                describe_result(field, fields, expected_, 0)));
}

// Neighbouring records lie in different lanes, so a run from a wandering start reaches every lane.
void Verifier::check(const Records& records, const Results& results) {
  for (std::size_t i = 0; verify_ == Verify::all && i < records.size(); ++i)
    check_record(records, results, i);
  int refusals = 0;
  for (std::size_t k = 0; verify_ == Verify::sample && k < records.size() && refusals < kMaxRefusals; ++k) {
    const std::size_t i = ((position_ >> 32) + k) % records.size();
    const double seconds = operation_.method->seconds(environment_.field, gather(records, i, operands_));
    if (!sampler_.run(seconds, [&] { check_record(records, results, i); })) ++refusals;
  }
  position_ += 0x9e3779b97f4a7c15;
}

}  // namespace polybatch
