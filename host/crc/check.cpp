#include "host/crc/check.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "host/reference/multiples.hpp"

namespace polybatch::crc {
namespace {

/// What speaks against a distance of at least `distance` at this length.
std::string fault_in_claim(const Crc& crc, Word distance, Word length, double seconds) {
  const bool wraps = distance > 2 && crc.period != 0 && length > crc.period - crc.width;
  const Multiple error =
      wraps ? Multiple{crc.period, 0} : plain_count(crc.poly, distance - 1, length, seconds);
  return error.empty()
             ? ""
             : fmt::format("the error {} goes undetected at {} data bits", format_error(error), length);
}

std::string fault_in_witness(const Crc& crc, const Bound& bound, Word terms, Word length) {
  const Multiple& error = bound.witness;
  if (!bound.exact || is_undetected(crc.poly, error, terms, length)) return {};
  return fmt::format("the witness {} of {} is not an undetected error of at most {} bits at {} data bits",
                     format_error(error), bound.value, terms, length);
}

}  // namespace

std::string fault_in_distance(const Crc& crc, Word length, const Bound& distance, double seconds) {
  const std::string fault = fault_in_witness(crc, distance, distance.value, length);
  return fault.empty() ? fault_in_claim(crc, distance.value, length, seconds) : fault;
}

std::string fault_in_profile(const Crc& crc, std::span<const Bound> lengths, double seconds) {
  if (std::ssize(lengths) != std::max(crc.weight - 2, 0))
    return fmt::format("the distance at one data bit is {}", crc.weight);
  std::string fault;
  for (std::size_t i = 0; i < lengths.size() && fault.empty(); ++i) {
    fault = fault_in_witness(crc, lengths[i], i + 2, lengths[i].value + 1);
    if (fault.empty())
      fault = fault_in_claim(crc, i + 3, lengths[i].value, seconds / static_cast<double>(lengths.size()));
  }
  return fault;
}

bool is_undetected(PolyView f, const Multiple& error, Word terms, Word length) {
  return !error.empty() && error.size() <= terms && error[0] - degree(Field(), f) < length &&
         std::ranges::adjacent_find(error, std::less_equal()) == error.end() &&
         reference::divides_sum(f, error);
}

Multiple plain_count(PolyView f, Word terms, Word length, double seconds) {
  const std::int64_t width = degree(Field(), f);
  Word below = code_bits(width, length);
  int most = static_cast<int>(std::min<Word>(terms, width + 1));
  if (!Crc(f, 0).allows(most)) --most;
  if (most < 2) return {};
  if (reference::least_multiple_seconds(width, most, below) <= seconds)
    return reference::least_multiple(f, most, below);
  for (int weight = 2; weight <= most; ++weight) {
    while (below > static_cast<Word>(width) &&
           reference::least_multiple_seconds(width, weight, below) * most > seconds)
      below -= (below - width) / 8 + 1;
    if (Multiple error = reference::least_multiple(f, weight, below); !error.empty()) return error;
  }
  return {};
}

std::string format_error(const Multiple& error) { return fmt::format("{}", fmt::join(error, ",")); }

}  // namespace polybatch::crc
