#include "host/search/options.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "polybatch/error.hpp"

namespace polybatch::search {
namespace {

void check_list(const std::vector<std::int64_t>& list, std::int64_t least, const char* what) {
  if (std::ranges::adjacent_find(list, std::ranges::greater_equal{}) != list.end())
    throw InputError(fmt::format("the {}s must be ascending and distinct", what));
  for (const std::int64_t value : list)
    if (value < least || value > kMaxDegree)
      throw InputError(
          fmt::format("{} {} is out of range: the limits are {} and {}", what, value, least, kMaxDegree));
}

std::string as_ranges(const std::vector<std::int64_t>& list) {
  std::string text;
  for (std::size_t first = 0, last = 0; first < list.size(); first = ++last) {
    while (last + 1 < list.size() && list[last + 1] == list[last] + 1) ++last;
    text += fmt::format("{}{}", first > 0 ? "," : "", list[first]);
    if (last > first) text += fmt::format("..{}", list[last]);
  }
  return text;
}

std::string as_words(PolyView f) {
  std::string text;
  for (const Word word : f) text += fmt::format("{}{:x}", text.empty() ? "" : ".", word);
  return text;
}

void check_crc_filters(const Options& options) {
  if (options.best && options.distance.has_value() == options.length.has_value())
    throw InputError(
        "--best takes either --distance H, for those that keep it longest, or --length L, for those of the "
        "highest distance there");
  if (!options.judges_crcs()) return;
  if (!options.best && !options.length)
    throw InputError("--distance needs --length L, the data bits, or --best");
  if (!options.best && !options.distance) throw InputError("--length needs --distance H, or --best");
  if (options.distance == 0 || options.length == 0)
    throw InputError("--distance and --length are at least 1");
  if (options.best && options.distance.value_or(3) < 3)
    throw InputError("every CRC keeps distance 2 at any length: --best needs a --distance of 3 or more");
  if (!options.field.binary())
    throw InputError("--distance and --length are those of a CRC, which is over GF(2): leave out -p");
  if (options.degrees.back() > 64)
    throw InputError(
        fmt::format("--distance and --length search degrees up to 64, not {}", options.degrees.back()));
}

}  // namespace

std::optional<Word> Options::quota() const {
  if (limit && random) return std::min(*limit, *random);
  return limit ? limit : random;
}

void validate(const Options& options) {
  if (options.degrees.empty()) throw InputError("a search needs a degree, as in -n 16 or -n 2..64");
  check_list(options.degrees, 1, "degree");
  if (options.any && options.irreducible) throw InputError("give --any or --irreducible, not both");
  check_crc_filters(options);
  if (options.exponents) check_list(*options.exponents, 0, "exponent");
  if (options.weight.value_or(1) < 1 || options.max_weight.value_or(1) < 1)
    throw InputError("a weight is the number of non-zero terms, so it is at least 1");
  if (options.weight && options.least_weight) throw InputError("give one weight, or the least, not both");
  if (options.weight && options.max_weight && *options.weight > *options.max_weight)
    throw InputError(
        fmt::format("--weight {} is above --max-weight {}", *options.weight, *options.max_weight));
  if (options.start && options.stop && compare(*options.start, *options.stop) > 0)
    throw InputError("--start comes after --stop: polynomials ascend by their value at x = p");
  if (options.shard < 1 || options.shard > options.shards)
    throw InputError(
        fmt::format("there is no shard {}/{}: in I/N, I runs from 1 to N", options.shard, options.shards));
}

std::string identity(const Options& options) {
  std::string text = fmt::format("{} p={} n={}", options.any ? "any" : options.property(), options.field.p(),
                                 as_ranges(options.degrees));
  if (options.count) text += " count";
  if (options.unordered) text += " unordered";
  if (options.no_reciprocals) text += " no-reciprocals";
  if (options.limit) text += fmt::format(" limit={}", *options.limit);
  if (options.weight) text += fmt::format(" weight={}", *options.weight);
  if (options.least_weight) text += " weight=min";
  if (options.max_weight) text += fmt::format(" max-weight={}", *options.max_weight);
  if (options.exponents) text += " exponents=" + as_ranges(*options.exponents);
  if (options.distance) text += fmt::format(" distance={}", *options.distance);
  if (options.length) text += fmt::format(" length={}", *options.length);
  if (options.best) text += " best";
  if (options.start) text += " start=" + as_words(*options.start);
  if (options.stop) text += " stop=" + as_words(*options.stop);
  if (options.random) text += fmt::format(" random={} seed={}", *options.random, options.seed);
  if (options.shards > 1) text += fmt::format(" shard={}/{}", options.shard, options.shards);
  return text;
}

}  // namespace polybatch::search
