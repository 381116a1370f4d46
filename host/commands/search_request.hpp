// The options of `search`, and what they ask for.
#pragma once
#include "host/commands/options.hpp"
#include "host/search/options.hpp"

namespace polybatch {

struct SearchRequest {
  search::Options options;
  OutputOptions output;
  DeviceChoice device;
  Verify verify = Verify::sample;
  unsigned threads = 1;
  std::string checkpoint;  // empty: none
  Word checkpoint_seconds = 1;
};

/// Those that `search` shares with no other command.
OptionSpecs query_options();
/// Touches no file. Throws InputError.
SearchRequest read_search(const Arguments& arguments);

/// A list such as `1..7,12`, ascending and without repeats. Throws an InputError that starts with `what`.
std::vector<std::int64_t> parse_degrees(std::string_view text, std::string_view what, std::int64_t least);

}  // namespace polybatch
