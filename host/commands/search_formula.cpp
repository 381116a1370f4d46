#include "host/commands/search_formula.hpp"

#include <fmt/format.h>

#include <cmath>

#include "host/io/result_writer.hpp"
#include "host/notation/radix.hpp"
#include "host/search/formulas.hpp"

namespace polybatch {
namespace {

// The pace counts once it has been measured for the first, and a note is due past the second.
constexpr double kSettlingSeconds = 1, kLongCountSeconds = 60;

double log10_of(const mpz_class& n) {
  long exponent = 0;
  const double mantissa = mpz_get_d_2exp(&exponent, n.get_mpz_t());
  return std::log10(mantissa) + static_cast<double>(exponent) * std::log10(2.0);
}

/// From the logarithm of the seconds, as they may be past any double.
std::string rough_duration(double log_seconds) {
  constexpr std::pair<double, const char*> kUnits[] = {
      {365.25 * 86400, "years"}, {86400, "days"}, {3600, "hours"}, {60, "minutes"}};
  for (const auto& [seconds, name] : kUnits) {
    const double log_count = log_seconds - std::log10(seconds);
    if (log_count >= 6) return fmt::format("10^{:.0f} {}", log_count, name);
    if (log_count >= std::log10(2.0)) return fmt::format("{:.0f} {}", std::pow(10, log_count), name);
  }
  return fmt::format("{:.0f} seconds", std::pow(10, log_seconds));
}

}  // namespace

std::string first_filter(const Arguments& arguments) {
  for (const Option& option : query_options()) {
    const std::string& name = option.name;
    const bool neutral = name == "degree" || name == "irreducible" || name == "count" ||
                         name == "unordered" || name.starts_with("checkpoint");
    if (!neutral && arguments.has(name)) return name;
  }
  return {};
}

void write_formulas(const SearchRequest& request, const Arguments& arguments, const Columns& columns,
                    GroupOrders& groups) {
  ResultWriter writer(request.output, columns);
  for (const std::int64_t n : request.options.degrees) {
    const mpz_class count = search::expected_count(request.options, n, groups);
    Block block;
    Rows rows(request.output, columns, block);
    rows.begin();
    if (columns.names.size() > 1) rows.number(n);
    rows.integer(words_of(count));
    rows.end();
    arguments.on_output();
    writer.write(block);
  }
  writer.commit();
}

FormulaAdvice::FormulaAdvice(const SearchRequest& request, const Arguments& arguments, GroupOrders& groups)
    : options_(request.options),
      arguments_(arguments),
      groups_(groups),
      due_(arguments.has("count") && first_filter(arguments).empty()) {}

void FormulaAdvice::observe(const Progress& progress) {
  if (!due_ || progress.seconds < kSettlingSeconds) return;
  if (total_ == 0)
    for (const std::int64_t n : options_.degrees) total_ += search::expected_count(options_, n, groups_);
  if (total_ <= progress.count) return;
  // With no result yet, the next might come at once.
  const double pace = std::max(progress.per_second, 1 / progress.seconds);
  const double log_seconds = log10_of(total_ - progress.count) - std::log10(pace);
  if (log_seconds <= std::log10(kLongCountSeconds)) return;
  due_ = false;
  arguments_.on_note(
      fmt::format("at this pace the count will take about {}; --formula prints it at once, without a search",
                  rough_duration(log_seconds)));
}

}  // namespace polybatch
