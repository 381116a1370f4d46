// The table is one constant text, ascending by p and d and bisected when asked, so it costs nothing at
// start-up.
#include "host/factors/table.hpp"

#include <charconv>
#include <string>
#include <string_view>
#include <utility>

namespace polybatch {
namespace {

constexpr char kText[] =
#include "host/factors/table.inc"
    ;

std::string_view take_word(std::string_view& line) {
  const std::string_view word = line.substr(0, line.find(' '));
  line.remove_prefix(std::min(word.size() + 1, line.size()));
  return word;
}

/// What follows p and d on their line.
std::optional<std::string_view> find_line(const std::pair<Word, Word>& wanted) {
  for (std::string_view lines(kText + 1, sizeof kText - 2); !lines.empty();) {
    const std::size_t end = lines.find('\n', lines.size() / 2), start = lines.rfind('\n', end - 1) + 1;
    std::string_view line = lines.substr(start, end - start);
    std::pair<Word, Word> key;
    for (Word* number : {&key.first, &key.second}) {
      const std::string_view word = take_word(line);
      std::from_chars(word.data(), word.data() + word.size(), *number);
    }
    if (key == wanted) return line;
    lines = key < wanted ? lines.substr(end + 1) : lines.substr(0, start);
  }
  return std::nullopt;
}

}  // namespace

std::optional<TableEntry> table_entry(Word p, Word d) {
  const std::optional<std::string_view> found = find_line({p, d});
  if (!found) return std::nullopt;
  std::string_view line = *found;
  TableEntry entry{{}, line.ends_with('*')};
  while (!line.empty() && line.front() != '*' && line.front() != '?')
    entry.primes.emplace_back(std::string(take_word(line)));
  return entry;
}

}  // namespace polybatch
