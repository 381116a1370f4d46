#include "host/io/cells.hpp"

#include "host/io/input_options.hpp"
#include "host/notation/characters.hpp"
#include "host/notation/digits.hpp"
#include "host/notation/statement.hpp"
#include "polybatch/error.hpp"

namespace polybatch {
namespace {

// Just past the quote that closes the one at `open`.
std::size_t past_quoted(std::string_view row, std::size_t open) {
  for (std::size_t at = open + 1;; at += 2) {
    if (at = row.find('"', at); at == row.npos)
      throw InputError("a quote never closes; close it, and double each quote inside a quoted field");
    if (!row.substr(at).starts_with("\"\"")) return at + 1;
  }
}

bool is_key_character(char c) {
  return digits::is_letter(c) || digits::is_decimal(c) || c == '_' || c == '-' || c == '.';
}

// The key that ends a text, if a separator or nothing comes before it.
std::string_view last_key(std::string_view text) {
  text = without_blanks(text);
  if (text.size() > 2 && text.back() == '"') {
    const std::size_t open = text.rfind('"', text.size() - 2);
    return open == text.npos ? std::string_view() : text.substr(open);
  }
  std::size_t start = text.size();
  while (start > 0 && is_key_character(text[start - 1])) --start;
  const bool apart = start == 0 || has_any(text.substr(start - 1, 1), " \t,;");
  return apart && start < text.size() && digits::is_letter(text[start]) ? text.substr(start)
                                                                        : std::string_view();
}

std::string_view without_separators(std::string_view value) {
  return without_blanks(value.substr(0, value.find_last_not_of(" \t,;") + 1));
}

}  // namespace

void cut_delimited(std::string_view row, char separator, Fields& cells) {
  for (std::size_t start = 0, end = 0; start <= row.size(); start = end + 1) {
    std::size_t first = start;
    while (first < row.size() && row[first] != separator && (row[first] == ' ' || row[first] == '\t'))
      ++first;
    const std::size_t closed = row.substr(first).starts_with('"') ? past_quoted(row, first) : first;
    end = std::min(row.find(separator, closed), row.size());
    append_field(cells, without_blanks(row.substr(first, end - first)));
    // Then the quote that seemed to close it opens a field of a later row, and the rows between would be
    // lost.
    if (cells.back().size() > closed - first && has_any(row.substr(first, closed - first), "\r"))
      throw InputError(
          "a quote does not close where its field ends; close it, and double each quote inside a quoted "
          "field");
  }
}

void cut_markdown(std::string_view row, const Layout& layout, Fields& cells) {
  row = without_blanks(row);
  const std::size_t first = cells.size();
  std::size_t start = row.starts_with('|') ? 1 : 0;
  for (std::size_t at = start; at < row.size(); ++at) {
    if (row[at] != '|' || row[at - 1] == '\\') continue;
    append_field(cells, without_blanks(row.substr(start, at - start)));
    start = at + 1;
  }
  if (start < row.size()) append_field(cells, without_blanks(row.substr(start)));
  // Where bars only separate, one at either end stands beside an empty cell.
  if (layout.framed || (row.starts_with('|') && row.ends_with('|') && cells.size() - first == layout.fields))
    return;
  if (row.starts_with('|'))
    cells.insert(cells.begin() + static_cast<std::ptrdiff_t>(first), row.substr(0, 0));
  if (row.ends_with('|') && cells.size() - first + 1 == layout.fields)
    cells.push_back(row.substr(row.size()));
}

void cut_at_gutters(std::string_view row, Fields& cells) {
  while (!(row = without_blanks(row)).empty()) {
    const std::size_t close = row[0] == '"' ? row.find('"', 1) : row.npos;
    append_field(cells, row.substr(0, row.find("  ", close == row.npos ? 0 : close)));
    row.remove_prefix(cells.back().size());
  }
}

bool cut_words(std::string_view row, Notation notation, Fields& cells) {
  const std::size_t first = cells.size();
  cut(without_blanks(row), ' ', '\t', cells);
  std::size_t kept = first + 1;
  bool operators = false;
  for (std::size_t k = kept; k < cells.size(); ++k) {
    const std::string_view last = cells[kept - 1], word = cells[k];
    const bool inside = is_expression(notation) &&
                        (is_open_ended(last.substr(last.size() - 1)) || is_open_ended(word.substr(0, 1)));
    operators |= inside;
    if (inside || (is_list(notation) && (last.ends_with(',') || word.starts_with(',')))) {
      cells[kept - 1] = {last.begin(), word.end()};
    } else {
      cells[kept++] = word;
    }
  }
  cells.resize(kept);
  return operators;
}

bool cut_aligned(std::string_view row, const Layout& layout, Alignment alignment, Fields& cells) {
  const std::size_t first = cells.size();
  const bool right = alignment == Alignment::right;
  std::string_view rest = row;
  std::size_t place = 0;
  const auto take_until = [&](std::size_t edge) {
    const std::string_view from = rest;
    for (; place < edge && !rest.empty(); ++place) take_character(rest);
    return from.substr(0, from.size() - rest.size());
  };
  bool fits = true;
  if (layout.index && !right) {
    const std::string_view room = take_until(layout.names[0].start);
    fits = room.ends_with(' ');
    cells.push_back(without_blanks(room));
  }
  for (std::size_t k = 0; fits && k < layout.names.size(); ++k) {
    const std::size_t edge = right                         ? layout.names[k].end
                             : k + 1 < layout.names.size() ? layout.names[k + 1].start
                                                           : SIZE_MAX;
    const std::string_view room = take_until(edge);
    std::string_view cell = without_blanks(room);
    if (k == 0 && layout.index && right) {
      std::size_t gap = room.ends_with(' ') ? cell.size() : cell.find("  ");
      if (gap == cell.npos || count_characters(cell.substr(0, gap)) > layout.names[0].start)
        gap = cell.find(' ');
      if (fits = gap != cell.npos; !fits) break;
      cells.push_back(cell.substr(0, gap));
      cell = without_blanks(cell.substr(gap));
    }
    fits = right ? place == edge && (cell.empty() || !room.ends_with(' ')) && (rest.empty() || rest[0] == ' ')
                 : (rest.empty() || room.ends_with(' ')) &&
                       ((k == 0 && !layout.index) || cell.empty() || room[0] != ' ');
    cells.push_back(cell);
  }
  if (fits && without_blanks(rest).empty()) return true;
  return cells.resize(first), false;
}

void cut_pairs(std::string_view row, Fields& keys, Fields& values) {
  row = without_separators(row);
  const char sign = row.starts_with("{") && row.ends_with('}') ? ':' : '=';
  if (sign == ':') row = unwrapped(row, "{}");
  std::size_t value = row.npos, from = 0;
  for (std::size_t at = 0; (at = find_outside(row, sign, from)) != row.npos; from = at + 1) {
    const std::string_view key = last_key(row.substr(from, at - from));
    if (value == row.npos && (key.empty() || key.data() != row.data())) return;
    if (key.empty()) continue;
    if (value != row.npos) values.push_back(without_separators({row.begin() + value, key.begin()}));
    append_field(keys, unwrapped(key, "\"\""));
    value = at + 1;
  }
  if (value != row.npos) values.push_back(without_separators(row.substr(value)));
}

bool cuts_polynomial(const Fields& cells, Notation notation) {
  const auto joined = [&](std::string_view left, std::string_view right) {
    if (left.empty() || right.empty() || right.data() != left.data() + left.size() + 1) return false;
    if (!is_expression(notation)) return is_list(notation) && left.ends_with(',');
    return left.ends_with('+') || left.ends_with(" -") ||
           (is_open_ended(right.substr(0, 1)) && (right.size() == 1 || right[1] == ' '));
  };
  return std::ranges::adjacent_find(cells, joined) != cells.end();
}

bool is_bracketed_number(std::string_view word) {
  return word.starts_with('[') && word.ends_with(']') &&
         is_digits(word.substr(1, word.size() - (word.ends_with(",]") ? 3 : 2)));
}

bool same_name(std::string_view one, std::string_view other) {
  const auto comparable = [](std::string_view name) {
    std::string key = lower_case(plain_text(name));
    std::erase_if(key, [](char c) { return c == ' ' || c == '_' || c == '-' || c == '\r'; });
    return key;
  };
  return comparable(one) == comparable(other);
}

std::optional<std::size_t> find_column(const Fields& names, std::string_view column) {
  if (is_digits(column)) return column_number(column);
  const bool exact = std::ranges::find(names, column) != names.end();
  const auto matches = [&](std::string_view name) {
    return exact ? name == column : same_name(name, column);
  };
  const auto count = std::ranges::count_if(names, matches);
  if (count > 1) throw InputError("two columns are named " + excerpt(column) + "; give its number instead");
  if (count == 0) return std::nullopt;
  return std::ranges::find_if(names, matches) - names.begin();
}

}  // namespace polybatch
