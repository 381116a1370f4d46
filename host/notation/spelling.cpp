#include "host/notation/spelling.hpp"

#include <algorithm>

#include "host/notation/characters.hpp"
#include "polybatch/error.hpp"

namespace polybatch {
namespace {

// Insertions, deletions, changes and swaps of neighbours.
std::size_t edits(std::string_view a, std::string_view b) {
  std::vector<std::vector<std::size_t>> cost(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      cost[i][j] = i == 0 || j == 0 ? i + j
                                    : std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1,
                                                cost[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
    }
  }
  return cost.back().back();
}

}  // namespace

std::string nearest(std::string_view name, const std::vector<std::string>& candidates) {
  const std::string lower = lower_case(name.substr(0, 64));
  return std::ranges::min(candidates, {}, [&](const std::string& candidate) {
    const bool shortened = lower.size() > 2 && candidate.starts_with(lower) && candidate != lower;
    return shortened ? 1 : edits(lower, candidate);
  });
}

void check_names(std::string_view owner, const std::vector<Option>& known, const Options& given) {
  for (const auto& [name, value] : given) {
    const auto option = std::ranges::find(known, name, &Option::name);
    if (option == known.end()) {
      std::vector<std::string> names(known.size());
      std::ranges::transform(known, names.begin(), &Option::name);
      throw InputError(std::string(owner) + " has no option " + excerpt("--" + name) +
                       (known.empty() ? "" : "; the nearest is --" + nearest(name, names)));
    }
    if (option->value.empty() && !value.empty()) throw InputError("--" + name + " takes no value");
    if (!option->repeats && !option->value.empty() && given.count(name) > 1)
      throw InputError("--" + name + " is given twice");
  }
}

}  // namespace polybatch
