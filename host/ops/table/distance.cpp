// distance: the Hamming distances of a CRC. host/crc has the searches.
#include "host/crc/distance.hpp"

#include <fmt/format.h>

#include "host/crc/check.hpp"
#include "host/crc/multiples.hpp"
#include "host/notation/number.hpp"
#include "host/ops/periods.hpp"
#include "host/ops/table/row.hpp"
#include "polybatch/error.hpp"

namespace polybatch::ops {
namespace {

struct DistanceOptions {
  explicit DistanceOptions(const Options& options)
      : length(number(options, "length")), effort(number(options, "effort")) {}

  static std::optional<Word> number(const Options& options, const std::string& name) {
    const auto [first, end] = options.equal_range(name);
    if (first == end) return std::nullopt;
    return parse_number(std::prev(end)->second, "--" + name, 1);
  }

  std::optional<Word> length, effort;
};

std::vector<Parameter> distance_results(Field field, const Options& options) {
  if (!field.binary()) throw InputError("distance is that of a CRC, which is over GF(2): leave out -p");
  const bool at_length = DistanceOptions(options).length.has_value();
  std::vector<Parameter> results{
      {at_length ? "distance" : "lengths", at_length ? ValueKind::bound : ValueKind::bounds}};
  if (options.contains("witness"))
    results.push_back({at_length ? "witness" : "witnesses", ValueKind::witnesses});
  return results;
}

/// Why f has no CRC here, or empty.
std::string crc_defect(PolyView f) {
  if (coefficient(Field(), f, 0) == 0)
    return "a CRC's polynomial needs a constant term; for a table that drops one term, give --from koopman, "
           "or "
           "--from normal or reversed with --width";
  const std::int64_t n = degree(Field(), f);
  return n > crc::kMaxWidth ? fmt::format("degree {} is past the limit of {} for a CRC", n, crc::kMaxWidth)
                            : "";
}

/// Appends the result of f. Only a CRC is asked for its period.
template <class Period>
void append_distances(crc::Distances& distances, std::optional<Word> length, PolyView f, Period period,
                      Results& results) {
  if (std::string defect = crc_defect(f); !defect.empty()) {
    results.reject(std::move(defect));
    results.bounds.emplace_back();
    return;
  }
  const crc::Crc crc(f, period());
  results.bounds.push_back(length ? std::vector{distances.at_length(crc, *length)} : distances.profile(crc));
}

void distance_batch(Environment& env, const Records& records, Results& results) {
  Records crcs;
  for (std::size_t i = 0; i < records.size(); ++i)
    if (crc_defect(records.polys[i]).empty()) crcs.polys.push(records.polys[i]);
  crcs.close(1, crcs.polys.size());
  std::vector<Word> orders;
  periods(env, crcs, orders);

  const DistanceOptions options(env.options);
  crc::Multiples multiples;
  crc::Distances distances(crc::fast_method(multiples), options.effort);
  for (std::size_t i = 0, next = 0; i < records.size(); ++i)
    append_distances(distances, options.length, records.polys[i], [&] { return orders[next++]; }, results);
}

void distance_reference(const Domain& domain, Operands a, Results& results) {
  const DistanceOptions options(domain.options);
  crc::Distances distances(crc::plain_method(), options.effort);
  append_distances(distances, options.length, a[0], [&] { return reference_period(domain, a[0]); }, results);
}

std::string distance_check(const Domain& domain, Operands a, const Results& results, std::size_t record,
                           bool thorough) {
  if (!crc_defect(a[0]).empty()) return results.rejection(record) != nullptr ? "" : "it is no CRC";
  const crc::Crc crc(a[0], reference_period(domain, a[0]));
  const double seconds = thorough ? crc::kFullCountSeconds : crc::kSampleCountSeconds;
  const std::vector<Bound>& bounds = results.bounds[record];
  const std::optional<Word> length = DistanceOptions(domain.options).length;
  return length ? crc::fault_in_distance(crc, *length, bounds.at(0), seconds)
                : crc::fault_in_profile(crc, bounds, seconds);
}

double distance_seconds(Field field, Operands a) {
  return order_seconds(field, a) + crc::kSampleCountSeconds;
}

}  // namespace

Operation distance_row() {
  static const Method method{.batch = distance_batch,
                             .reference = distance_reference,
                             .seconds = distance_seconds,
                             .check = distance_check,
                             .results = distance_results};
  return {
      .name = "distance",
      .summary = "The most data bits at which the CRC of f has Hamming distance 3, 4, ...",
      .example = "--from normal --width 32 -e 0x04c11db7",
      .operands = {{"f"}},
      .results = {{"lengths", ValueKind::bounds}},
      .options = {{"length", 0, "L", "Print only the distance at L data bits"},
                  {"witness", 0, "", "Add, for each number, an error that goes undetected just beyond it"},
                  {"effort", 0, "STEPS",
                   "The work for one number, past which it is written N+ (default: no limit up to 32 bits, "
                   "then 1e9)"}},
      .method = &method};
}

}  // namespace polybatch::ops
