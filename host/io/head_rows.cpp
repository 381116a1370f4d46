#include "host/io/head_rows.hpp"

#include "host/io/declarations.hpp"
#include "host/notation/characters.hpp"

namespace polybatch {
namespace {

constexpr std::size_t kLongestHeadRow = 1 << 20;

}  // namespace

std::optional<HeadRows::Row> HeadRows::peek(std::size_t offset) {
  Layout any_table{.header_line = 1};
  if (options_.selects()) any_table.columns = {0};
  any_table.continued = is_expression(options_.notation) && !options_.selects();
  LineJoiner joiner(options_, any_table);
  std::string row;
  for (std::optional<std::string_view> line; (line = lines_.peek(offset + row.size()));) {
    if (row.size() + line->size() >= kLongestHeadRow) return Row{{}, true};
    row += *line;
    if (!joiner.continues(*line)) return Row{row};
    row += '\r';
  }
  if (row.empty()) return lines_.ended_before(offset) ? std::nullopt : std::optional(Row{{}, true});
  // What never closes may be a title's own, and is otherwise refused when its row is read.
  return Row{row.substr(0, row.find('\r'))};
}

std::vector<std::string> HeadRows::following(std::size_t count, bool wait) {
  std::vector<std::string> rows;
  std::optional<Row> row = peek();
  for (std::size_t offset = 0; row && !row->too_long && rows.size() < count && offset < kLongestHeadRow;) {
    offset += row->text.size() + 1;
    if (!wait && !lines_.holds_line(offset)) break;
    row = peek(offset);
    if (row && !row->too_long && !is_blank(row->text)) rows.push_back(row->text);
  }
  return rows;
}

void HeadRows::skip(std::string_view row) { lines_.skip(row); }

bool HeadRows::is_blank(std::string_view row) const {
  const std::string typed = plain_text(row);
  const std::string_view text = without_blanks(typed);
  if (is_hash_comment(text)) return options_.selects() || !split_define(text);
  if (is_empty_line(text)) return true;
  std::size_t at = 0;
  while (at < text.size() && find_comment(text, at, {.selecting = options_.selects()}) == at &&
         !is_rule(text)) {
    if (!text.substr(at).starts_with("/*")) return true;
    const std::size_t end = text.find("*/", at + 2);
    if (end == text.npos) return false;
    at = text.find_first_not_of(" \t", end + 2);
  }
  return at >= text.size();
}

}  // namespace polybatch
