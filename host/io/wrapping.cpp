#include "host/io/wrapping.hpp"

#include "host/notation/characters.hpp"
#include "host/notation/digits.hpp"
#include "polybatch/error.hpp"

namespace polybatch {

bool is_exponent_line(std::string_view line) {
  return line.starts_with(' ') && line.find_first_not_of("0123456789 ") == line.npos &&
         !without_blanks(line).empty();
}

std::optional<std::string> with_exponents(std::string_view above, std::string_view below) {
  std::string text;
  char base = ' ';
  for (std::size_t place = 0; place < above.size() || !below.empty(); ++place) {
    const std::string_view rest = below;
    const char32_t c = below.empty() ? U' ' : take_character(below);
    if (place >= above.size() || above[place] == ' ') {
      text += rest.empty() ? " " : rest.substr(0, rest.size() - below.size());
      base = text.back();
      continue;
    }
    if (c != ' ' || !(digits::is_letter(base) || base == ')' || (base & 0x80) != 0)) return std::nullopt;
    if (above[place - 1] == ' ') text += '^';
    text += above[place];
  }
  return text;
}

bool is_continued(std::string_view line) {
  line = without_blanks(line);
  return line.ends_with('\\') && !line.ends_with("\\\\") && has_any(line, "^") && !has_any(line, "#/");
}

bool is_from_gap(std::string_view row) {
  return is_continued(row.substr(0, row.find('\r'))) || row.find("x_1") != row.npos ||
         row.find("Z(") != row.npos || row.find("ZObj(") != row.npos;
}

std::string on_one_line(std::string_view row) {
  const std::size_t first = row.find('\r');
  if (const std::string_view above = row.substr(0, first); first != row.npos && is_exponent_line(above)) {
    const std::string_view below = row.substr(first + 1);
    if (without_blanks(below).empty()) return std::string(above);  // a constant
    if (auto text = with_exponents(above, below)) return std::move(*text);
    throw InputError("these exponents do not fit the line below; print the polynomial on one line, with ^");
  }
  std::string text;
  for (std::size_t start = 0, end = 0; start <= row.size(); start = end + 1) {
    end = std::min(row.find('\r', start), row.size());
    const std::string_view line = row.substr(start, end - start);
    text += end < row.size() && is_continued(line) ? line.substr(0, line.rfind('\\'))
                                                   : row.substr(start, line.size() + 1);
  }
  return text;
}

}  // namespace polybatch
