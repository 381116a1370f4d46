#include "host/io/title_judge.hpp"

#include "host/io/declarations.hpp"
#include "host/io/labels.hpp"
#include "host/notation/characters.hpp"
#include "host/notation/expression.hpp"
#include "polybatch/error.hpp"

namespace polybatch {
namespace {

constexpr const char* kNoRecord = "there is no record below this header";

bool is_lone_letter(std::string_view field) { return field.size() == 1 && digits::is_letter(field[0]); }

bool holds_number(std::string_view field) {
  const std::size_t space = field.rfind(' ');
  return space != field.npos && digits::is_decimal(field[space + 1]) && !is_date(field);
}

bool uses_variable(std::string_view text, char letter) {
  if (text.find("0x") != text.npos || text.find("0b") != text.npos) return false;
  for (std::size_t at = text.find(letter); at != text.npos; at = text.find(letter, at + 1))
    if ((at == 0 || !digits::is_letter(text[at - 1])) &&
        (at + 1 == text.size() || !digits::is_letter(text[at + 1])))
      return true;
  return false;
}

bool has_number_cell(std::string_view text) {
  Fields parts, cells;
  cut(text, '|', '\t', parts);
  for (const std::string_view part : parts)
    has_any(text, ",;|\t") ? cut(part, ',', ';', cells) : cut(part, ' ', ' ', cells);
  return std::ranges::any_of(cells, [](std::string_view cell) { return is_digits(without_quotes(cell)); });
}

// The names that pandas and R give to the columns of a matrix, or letters.
bool are_default_names(std::string_view text) {
  Fields words, names;
  cut(text, ' ', '\t', words);
  for (const std::string_view word : words) cut(word, ',', ';', names);
  std::erase_if(names, [](std::string_view name) { return name.empty() || name == "\"\""; });
  for (std::size_t k = 0; k < names.size(); ++k)
    if (names[k] != std::to_string(k) && !names[k].starts_with("[,") &&
        !is_lone_letter(unwrapped(names[k], "\"\"")))
      return false;
  return !names.empty();
}

// "NaN, 1, 2" is a sequence with a gap, and "[[a, 1], [0, b]]" a matrix with two.
bool is_meant_as_elements(std::string_view text) {
  int lead = 0;  // of numbers over words
  for (std::size_t at = 0; (at = text.find_first_not_of(" \t,;\"-", at)) != text.npos;) {
    lead += digits::is_decimal(text[at]) ? 1 : -1;
    at = text.find_first_of(" \t,;", at);
  }
  return lead > 0 || text.starts_with("[[") || (text.starts_with('[') && has_any(text, ","));
}

}  // namespace

TitleJudge::Verdict TitleJudge::judge(const std::string& row, const Layout& layout, TableShape& shape) {
  const std::string typed = plain_text(row);
  const std::string_view text = without_blanks(typed);
  if (!shape.named() && heads_table(row, text, shape)) return {.title = true, .failure = kNoRecord};
  if (!options_.selects() && states_parameter(text)) return {.title = true, .failure = kNoRecord};
  std::vector<std::string> fields;
  Verdict verdict;
  try {
    if (reader_.read(row, layout) == 0)
      return {.title = true, .failure = "there is no value after this name"};
    fields.assign(reader_.record(0).begin(), reader_.record(0).end());
    if (!shape.named() && !has_any(text, "=") && is_lettered_header(fields, layout) &&
        !holds_polynomial(text, options_.notation))
      return {.title = true, .failure = kNoRecord};
    verdict.failure = reader_.operands().fault(reader_.record(0));
    if (verdict.failure.empty()) return {};
  } catch (const InputError& error) {
    verdict.failure = error.what();
  }
  const bool by_spaces = reader_.by_spaces();
  if (shape.named() && shape.has_names(row) && !holds_polynomial(text, options_.notation))
    return verdict.title = true, verdict;
  if (shape.named() && has_number_cell(text)) return {};  // a row with a bad operand
  if (options_.kind != OperandKind::polynomial && !options_.selects() && is_meant_as_elements(text))
    return {};
  if (!looks_like_words(text, fields, by_spaces, layout)) return {};
  verdict.holds_polynomial = holds_polynomial(text, options_.notation) || ends_in_constant(text);
  verdict.title =
      !verdict.holds_polynomial || (options_.selects() && (!shape.named() || layout.style == Style::spaced) &&
                                    std::ranges::count(text, ' ') >= 4);
  return verdict;
}

bool TitleJudge::looks_like_words(std::string_view text, const std::vector<std::string>& fields,
                                  bool by_spaces, const Layout& layout) {
  const auto label = [&](std::string_view field) { return is_label(field, options_.notation); };
  if (fields.empty() || (has_any(text, "=") && !options_.selects())) return label(text);
  // "NaN, 0x7" is a record with a gap, unless a whole sentence leads up to the number.
  const auto readable = [&](std::string_view field) { return !is_lone_letter(field) && reads(field); };
  const std::string_view lead = by_spaces ? text : fields[0];
  if (std::ranges::any_of(fields, readable) && std::ranges::count(lead, ' ') < 2) return false;
  // Under a header, so is "about 285".
  if (layout.header_line != 0 && layout.selects() && layout.style != Style::spaced &&
      std::ranges::any_of(fields, holds_number))
    return false;
  if (by_spaces) return label(text);
  return std::ranges::all_of(fields, label) || (!layout.selects() && label(text));
}

// "poly: 285" and "poly = 285", whether or not the notation reads them.
bool TitleJudge::ends_in_constant(std::string_view text) {
  const std::size_t sign = text.find_last_of("=:");
  if (sign == text.npos || names_parameter(without_blanks(text.substr(0, sign)))) return false;
  const std::string_view value = without_blanks(text.substr(sign + 1, text.find_last_not_of(";,") - sign));
  if (text[sign] == '=') return (is_digits(value) && value.size() > 2) || (value.size() > 2 && reads(value));
  return !value.empty() && !is_lone_letter(value) && !has_any(text.substr(0, sign), ":-/") && reads(value);
}

// "Degree = 8" and "Polynomials for n = 8" have a label, but are no records.
bool TitleJudge::states_parameter(std::string_view text) const {
  const auto parts = split_label(text, false);
  if (!parts || !is_digits(parts->value)) return false;
  const std::string_view label = parts->label;
  if (is_expression(options_.notation)) {  // where the number is a polynomial, unless a header follows
    if (!names_parameter(label)) return false;
    const std::vector<std::string> next = rows_.following(1, true);
    return !next.empty() && is_header(next[0]) && !RowReader(options_).reads(next[0], {});
  }
  return names_parameter(label) ||
         (std::ranges::count(label, ' ') >= 2 && label[label.size() - 2] == ' ' && parts->value.size() < 3);
}

// A header that would read as a record: that of a Markdown table, or default names above a row index.
bool TitleJudge::heads_table(const std::string& row, std::string_view text, TableShape& shape) {
  const bool barred = text.starts_with('|') && !holds_polynomial(text, options_.notation);
  const bool unnamed = has_any(row.substr(0, 1), " \t,;") || row.starts_with("\"\"");
  if (!barred && !(unnamed && are_default_names(text))) return false;
  const std::vector<std::string> next = rows_.following(1, true);
  if (next.empty()) return false;
  if (barred) return without_blanks(next[0]).starts_with('|') && is_rule(next[0]);
  try {
    return !has_any(next[0].substr(0, 1), "\t,;") &&
           shape.decide({.header = row, .header_line = 1, .row = next[0]}).index;
  } catch (const InputError&) {
    return true;  // which its first row will say again
  }
}

// "f, g" reads as two polynomials. It is a header if the letters differ, or if the next line has another.
bool TitleJudge::is_lettered_header(const std::vector<std::string>& fields, const Layout& layout) {
  if (!is_expression(options_.notation) || layout.index || !std::ranges::all_of(fields, is_lone_letter))
    return false;
  const std::string letter = lower_case(fields[0]);
  if (std::ranges::any_of(fields, [&](auto& field) { return lower_case(field) != letter; })) return true;
  if (letter == "x") return false;
  const std::vector<std::string> next = rows_.following(1, true);
  return !next.empty() && !uses_variable(lower_case(plain_text(next[0])), letter[0]);
}

bool TitleJudge::is_header(std::string_view line) const {
  const std::string text = plain_text(line);
  Fields names;
  has_any(text, "\t;") ? cut(text, '\t', ';', names) : cut(text, ',', '|', names);
  // An indent or a trailing separator does not make a table of a sentence.
  drop_empty_tail(names);
  if (names.size() == 2 && text.starts_with('\t') && has_any(names[1], " ")) return false;
  const bool one_word = !has_any(without_blanks(text), " ");
  return !has_any(text, "{") && !holds_polynomial(text, options_.notation) &&
         (names.size() > 1 || (one_word && (options_.selects() || has_any(text, ",;\t")))) &&
         std::ranges::all_of(names, [&](std::string_view name) {
           return without_quotes(name).empty() || is_label(without_quotes(name), options_.notation);
         });
}

bool TitleJudge::fits(std::string_view row, TableShape& shape, const TableHead& head) {
  try {
    const Layout layout = shape.decide(head);
    return layout.style == Style::delimited && layout.header_line != 0 && reader_.reads(row, layout);
  } catch (const InputError&) {
    return false;
  }
}

bool TitleJudge::holds_nothing(std::string_view row) {
  Layout layout;
  if (options_.selects()) layout.columns = {0};
  try {
    return reader_.read(row, layout) == 0 && reader_.doubts().bits() == 0;
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace polybatch
