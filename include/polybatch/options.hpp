// What the library's calls have in common: options by name, and reports of progress.
#pragma once
#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace polybatch {

/// Long options of the command line, without their dashes, as in {{"shard", "3/8"}, {"no-reciprocals", ""}}.
using Options = std::multimap<std::string, std::string>;

/// An option, as --help describes it.
struct Option {
  std::string name;
  char letter = 0;         ///< Its short name, if any.
  std::string value = {};  ///< What its value is called: empty for a flag, and "FILE" for a path.
  std::string help = {};
  bool repeats = false;
};

struct Progress {
  std::string_view unit = {};  ///< What is counted: "records", "polynomials" or "rows".
  std::uint64_t count = 0;     ///< Including those of a search before it was resumed.
  double fraction = -1;        ///< Of the work, from 0 to 1. Negative while the end is not known.
  double seconds = 0;          ///< Since the call began.
  double per_second = 0;
  double seconds_left = -1;  ///< Negative while it is not known.
  /// Empty, or what one record or degree is taking long over, such as "testing irreducibility".
  std::string_view step = {};
  double step_fraction = -1;  ///< Of that step. Negative if it is not known.
};

}  // namespace polybatch
