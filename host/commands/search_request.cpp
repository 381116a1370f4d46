#include "host/commands/search_request.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/commands/search_formula.hpp"
#include "polybatch/error.hpp"

namespace polybatch {
namespace {

std::optional<Word> read_optional(const Arguments& arguments, const std::string& name, Word least = 0,
                                  Word most = UINT64_MAX) {
  if (!arguments.has(name)) return std::nullopt;
  return read_number(arguments, name, 0, least, most);
}

std::optional<Poly> read_bound(const Arguments& arguments, const std::string& name, Field field) {
  if (!arguments.has(name)) return std::nullopt;
  try {
    return parse_poly(field, arguments.text(name), read_notation(arguments), read_width(arguments));
  } catch (const InputError& error) {
    throw InputError(fmt::format("--{}: {}", name, error.what()));
  }
}

void read_shard(const std::string& text, search::Options& options) {
  const std::size_t slash = text.find('/');
  if (slash == std::string::npos)
    throw InputError(fmt::format("--shard takes I/N, as in 3/8, not '{}'", text));
  options.shard = parse_number(text.substr(0, slash), "--shard");
  options.shards = parse_number(text.substr(slash + 1), "--shard");
}

search::Options read_options(const Arguments& arguments) {
  search::Options options{.field = read_field(arguments),
                          .irreducible = arguments.has("irreducible"),
                          .any = arguments.has("any"),
                          .count = arguments.has("count") || arguments.has("formula"),
                          .unordered = arguments.has("unordered"),
                          .no_reciprocals = arguments.has("no-reciprocals"),
                          .limit = read_optional(arguments, "limit"),
                          .max_weight = read_optional(arguments, "max-weight", 1, kMaxDegree + 1),
                          .least_weight = arguments.text("weight") == "min",
                          .distance = read_optional(arguments, "distance", 1),
                          .length = read_optional(arguments, "length", 1),
                          .best = arguments.has("best"),
                          .random = read_optional(arguments, "random"),
                          .seed = read_number(arguments, "seed", 0)};
  if (arguments.has("degree")) options.degrees = parse_degrees(arguments.text("degree"), "--degree", 1);
  if (!options.least_weight) options.weight = read_optional(arguments, "weight", 1, kMaxDegree + 1);
  if (arguments.has("exponents"))
    options.exponents = parse_degrees(arguments.text("exponents"), "--exponents", 0);
  options.start = read_bound(arguments, "start", options.field);
  options.stop = read_bound(arguments, "stop", options.field);
  if (arguments.has("shard")) read_shard(arguments.text("shard"), options);
  if (arguments.has("seed") && !options.random) throw InputError("--seed has no effect without --random N");
  search::validate(options);
  return options;
}

}  // namespace

std::vector<std::int64_t> parse_degrees(std::string_view text, std::string_view what, std::int64_t least) {
  std::vector<std::pair<std::int64_t, std::int64_t>> ranges;
  for (std::size_t at = 0; at <= text.size();) {
    const std::string_view item = text.substr(at, text.find(',', at) - at);
    at += item.size() + 1;
    const std::size_t dots = item.find("..");
    // "2-8" would be read as a difference.
    if (item.find('-') != item.npos && item.find('^') == item.npos)
      throw InputError(fmt::format("{}: cannot read '{}': a range is written as in 2..8", what, item));
    const Word first = parse_number(item.substr(0, dots), what, least, kMaxDegree);
    const Word last =
        dots == item.npos ? first : parse_number(item.substr(dots + 2), what, least, kMaxDegree);
    if (last < first) throw InputError(fmt::format("{}: {} is empty; write {}..{}", what, item, last, first));
    ranges.emplace_back(first, last);
  }
  std::ranges::sort(ranges);
  std::vector<std::int64_t> values;
  for (const auto& [first, last] : ranges)
    for (std::int64_t n = values.empty() ? first : std::max(first, values.back() + 1); n <= last; ++n)
      values.push_back(n);
  return values;
}

OptionSpecs query_options() {
  return {
      {"degree", 'n', "DEGREES", "The degree, or several: 16, 2..64 or 8,16,32"},
      {"irreducible", 0, "", "List irreducible polynomials instead of primitive ones"},
      {"any", 0, "", "List every polynomial with a constant term, reducible ones too"},
      {"distance", 0, "H", "Only those whose CRC has at least this Hamming distance at --length"},
      {"length", 0, "L", "The data bits of that CRC, without its check bits"},
      {"best", 0, "", "Only those that keep --distance longest, or have the highest distance at --length"},
      {"limit", 0, "N", "Stop after N results of each degree"},
      {"count", 0, "", "Print only how many the search found, a line per degree"},
      {"unordered", 0, "", "Allow any order (the same on every run), which can be faster"},
      {"weight", 0, "K", "Exactly K non-zero terms, or 'min': the fewest that give a result"},
      {"max-weight", 0, "K", "At most K non-zero terms"},
      {"exponents", 0, "LIST", "The only exponents, besides the degree and 0, that may appear: 1..7,12"},
      {"start", 0, "F", "Begin at this polynomial"},
      {"stop", 0, "F", "End before this polynomial"},
      {"no-reciprocals", 0, "", "Only the smaller of each reciprocal pair"},
      {"random", 0, "N", "Draw N distinct results of each degree, uniformly"},
      {"seed", 0, "S", "Decides the draw of --random (default 0)"},
      {"shard", 0, "I/N", "Do part I (from 1) of N; the parts concatenate to the whole"},
      {"checkpoint", 0, "FILE", "Save progress here; the same command resumes from it (needs -o or --count)"},
      {"checkpoint-every", 0, "SECONDS", "The time between saves (default 1)"}};
}

SearchRequest read_search(const Arguments& arguments) {
  if (const std::string other = arguments.has("checkpoint") ? "checkpoint" : first_filter(arguments);
      arguments.has("formula") && !other.empty())
    throw InputError(
        fmt::format("--formula gives the number of all irreducible or primitive polynomials, and takes no "
                    "--{}; use --count",
                    other));
  SearchRequest request{.options = read_options(arguments),
                        .device = read_device(arguments),
                        .verify = read_verify(arguments),
                        .threads = read_threads(arguments),
                        .checkpoint = arguments.text("checkpoint"),
                        .checkpoint_seconds = read_number(arguments, "checkpoint-every", 1)};
  request.output = read_output(arguments, request.options.field);
  if (request.options.count && request.output.format == Format::npy)
    throw InputError(".npy holds polynomials, not counts; use another --format with --count");
  if (arguments.has("checkpoint") && request.checkpoint.empty())
    throw InputError("--checkpoint needs a file name");
  if (arguments.has("checkpoint") && !request.options.count && request.output.path.empty())
    throw InputError("--checkpoint needs -o or --count, since standard output cannot be resumed");
  if (arguments.has("checkpoint-every") && !arguments.has("checkpoint"))
    throw InputError("--checkpoint-every has no effect without --checkpoint FILE");
  return request;
}

}  // namespace polybatch
