// The table is one constant text, searched when asked, so it costs nothing at start-up.
#include "host/factors/table.hpp"

#include <cstring>
#include <string>
#include <string_view>

namespace polybatch {
namespace {

constexpr char kText[] =
#include "host/factors/table.inc"
    ;

}  // namespace

std::optional<TableEntry> table_entry(Word p, Word d) {
  const std::string key = "\n" + std::to_string(p) + " " + std::to_string(d) + " ";
  const char* found = std::strstr(kText, key.c_str());
  if (found == nullptr) return std::nullopt;
  std::string_view line(found + key.size(), std::strchr(found + 1, '\n'));

  TableEntry entry{{}, line.ends_with('*')};
  while (!line.empty() && line.front() != '*' && line.front() != '?') {
    const std::size_t end = std::min(line.find(' '), line.size());
    entry.primes.emplace_back(std::string(line.substr(0, end)));
    line.remove_prefix(std::min(end + 1, line.size()));
  }
  return entry;
}

}  // namespace polybatch
