#include "host/io/fields.hpp"

#include <fmt/format.h>

#include "host/notation/characters.hpp"
#include "host/notation/scanner.hpp"
#include "polybatch/error.hpp"

namespace polybatch {
namespace {

bool has_any(std::string_view text, std::string_view set) {
  return std::ranges::any_of(set, [&](char c) { return text.find(c) != text.npos; });
}

// Moves on 16 bytes at a time while none is a separator, a bracket or a quote, and stays inside the text.
std::size_t skip_ordinary(std::string_view text, std::size_t i, unsigned char one, unsigned char other) {
  for (unsigned run = 16; run == 16 && i + 16 < text.size(); i += run) {
    const auto c = digits::load<digits::Bytes>(&text[i]), square = c & 0xdf;  // [ or {
    run = digits::leading((c != one) & (c != other) & (c != '"') & (c - '(' > 1) & (square != '[') &
                          (square != ']'));
  }
  return i;
}

// Calls `visit` with the place of each `one` or `other` outside brackets and quotes, while it returns true.
template <class Visit>
void for_each_outside(std::string_view text, char one, char other, Visit visit) {
  std::size_t depth = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    i = skip_ordinary(text, i, one, other);
    const char c = text[i];
    if (c == one || c == other) {
      if (depth == 0 && !visit(i)) return;
    } else if (c == '(' || c == '[' || c == '{') {
      ++depth;
    } else if (c == ')' || c == ']' || c == '}') {
      if (depth > 0) --depth;
    } else if (c == '"' && (i == 0 || has_any(text.substr(i - 1, 1), " \t,;=\""))) {  // not 3" in a remark
      i = std::min(text.find('"', i + 1), text.size());
    }
  }
}

void cut(std::string_view text, char one, char other, Fields& fields) {
  std::size_t start = 0;
  for_each_outside(text, one, other, [&](std::size_t at) {
    const std::string_view field = without_blanks(text.substr(start, at - start));
    // A run of spaces is one separator, and a tab beside a semicolon is only spacing.
    if (!field.empty() || (one != ' ' && (start == 0 || text[start - 1] == text[at])))
      fields.push_back(field);
    if (fields.size() >= kMaxOperands) throw InputError("the line has more than the limit of 2^20 fields");
    start = at + 1;
    return true;
  });
  fields.push_back(without_blanks(text.substr(start)));
}

bool is_quoted(std::string_view field) {
  return field.size() >= 2 && field.front() == '"' && field.back() == '"';
}

void unquote(Fields& fields) {
  for (std::string_view& field : fields)
    if (is_quoted(field)) field = without_blanks(field.substr(1, field.size() - 2));
}

void drop_empty_tail(Fields& fields) {
  while (!fields.empty() && (fields.back().empty() || fields.back() == "\"\"")) fields.pop_back();
}

std::string_view without_comment(std::string_view line, bool selecting) {
  if (line.find('#') == line.npos) return line;
  std::size_t end = line.size();
  for_each_outside(line, '#', '#', [&](std::size_t at) {
    // In a table, "CRC #2" may be a name and "#N/A" a cell.
    const bool apart = at > 0 && (line[at - 1] == ' ' || line[at - 1] == '\t');
    if (apart && !is_blank_line(line.substr(at))) return true;
    if (apart && (!selecting || line.substr(at).starts_with("# "))) end = at;
    return end == line.size();
  });
  return line.substr(0, end);
}

bool is_exponent_list(Notation notation) {
  return notation == Notation::exponents || notation == Notation::taps;
}
bool is_coefficient_list(Notation notation) {
  return notation == Notation::coeffs || notation == Notation::coeffs_asc;
}
bool is_number(std::string_view word) {
  return is_digits(word) || (word.size() > 2 && radix_prefix(word) != 0 && !has_any(word, "+-*^("));
}

}  // namespace

bool is_blank_line(std::string_view line) {
  line = without_blanks(line);
  if (!line.empty() && (digits::is_decimal(line[0]) || digits::is_letter(line[0]))) return false;
  // What a spreadsheet leaves of a failed cell is a record that went wrong, not a comment.
  for (const std::string_view failed : {"#N/A", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#DIV/0!", "#NULL!"})
    if (line.starts_with(failed)) return false;
  return line.starts_with('#') || line.starts_with("\"#") || line.starts_with("```") ||
         line.find_first_not_of(" \t,;\"\x1a") == line.npos;
}

std::string_view FieldSplitter::plain(std::string_view line) {
  return is_plain(line) ? line : plain_ = plain_text(line);
}

const Fields& FieldSplitter::operands(std::string_view line, const Layout& layout) {
  fields_.clear();
  by_spaces_ = false;
  line = plain(line);
  if (is_blank_line(line)) return fields_;
  const bool selecting = !layout.columns.empty();
  line = without_comment(selecting ? line : without_blanks(line), selecting);
  split(line, layout);
  unquote(fields_);
  if (selecting) select(layout);
  for (std::size_t k = 0; k < fields_.size(); ++k)
    if (fields_[k].empty())
      throw InputError(fmt::format("field {} is empty; fill it in, or choose fields with --column",
                                   (selecting ? layout.columns[k] : k) + 1));
  if (notation_ == Notation::sobol) pair_up();
  return fields_;
}

void FieldSplitter::split(std::string_view line, const Layout& layout) {
  if (layout.separator != 0) {
    cut(line, layout.separator, layout.separator, fields_);
    drop_empty_tail(fields_);
    if (fields_.size() > layout.header_fields)
      throw InputError(
          fmt::format("the line has {} fields but the header has {}; put quotes around a field "
                      "that holds the separator",
                      fields_.size(), layout.header_fields));
    return;
  }
  const bool selecting = !layout.columns.empty();
  parts_.clear();
  has_any(line, "\t;") ? cut(line, '\t', ';', parts_) : parts_.push_back(without_blanks(line));
  drop_empty_tail(parts_);
  for (const std::string_view part : parts_) {
    if (part.find(',') != part.npos && commas_separate(part, parts_.size() == 1, selecting)) {
      cut(part, ',', ',', fields_);
      if (fields_.back().empty()) fields_.pop_back();
    } else {
      fields_.push_back(part);
    }
  }
  drop_empty_tail(fields_);
  if (fields_.size() == 1 && fields_[0].find(' ') != std::string_view::npos) split_at_spaces(selecting);
}

bool FieldSplitter::commas_separate(std::string_view field, bool alone, bool selecting) const {
  if (is_exponent_list(notation_)) return has_any(field, "\"[({");
  if (is_coefficient_list(notation_)) {
    if (has_any(field, "\"[({") || (alone && selecting)) return true;
    // "1 0 1, 1 1" is two lists, and "1, 0, 1" is one.
    for (std::size_t i = 1; i + 1 < field.size(); ++i)
      if (field[i] == ' ' && digits::is_decimal(field[i - 1]) &&
          field[field.find_first_not_of(' ', i)] != ',')
        return true;
    return false;
  }
  // Beside a tab or a semicolon, 1,234 is a number as a spreadsheet groups it.
  const bool decimal = notation_ == Notation::integer || notation_ == Notation::automatic;
  return alone || !decimal || field.ends_with(',') || field.find_first_not_of("0123456789,") != field.npos;
}

void FieldSplitter::split_at_spaces(bool selecting) {
  const std::string_view whole = fields_[0];
  if (is_coefficient_list(notation_) && !has_any(whole, "[\"")) return;
  const bool expression = notation_ == Notation::automatic || notation_ == Notation::poly;
  if (expression && !selecting && (notation_ == Notation::poly || has_any(whole, "+-*^("))) return;
  parts_.clear();
  cut(whole, ' ', ' ', parts_);
  if (expression) {
    const auto open_ended = [](std::string_view word) {
      return has_any(word.substr(0, 1), "+-*^/") || has_any(word.substr(word.size() - 1), "+-*^/");
    };
    if (selecting ? std::ranges::any_of(parts_, open_ended) : !std::ranges::all_of(parts_, is_number)) return;
    // 1 0 1 1 is more likely a list of coefficients than four constants, and is refused as one.
    if (!selecting && parts_.size() > 2 && std::ranges::all_of(parts_, is_digits)) return;
  }
  if (is_exponent_list(notation_) && !selecting && parts_.size() > 1 && !has_any(whole, ",[({\""))
    throw InputError(excerpt(whole) +
                     " could be one polynomial or several; write commas between exponents, "
                     "and ';' between polynomials");
  fields_.clear();
  for (const std::string_view part : parts_) {
    if (!fields_.empty() && (fields_.back().ends_with(',') || part.starts_with(','))) {
      fields_.back() = {fields_.back().begin(), part.end()};
    } else {
      fields_.push_back(part);
    }
  }
  by_spaces_ = fields_.size() > 1;
}

void FieldSplitter::select(const Layout& layout) {
  parts_.clear();
  for (const std::size_t column : layout.columns) {
    if (column >= fields_.size())
      throw InputError(
          fmt::format("--column asks for field {}, but the line has only {}", column + 1, fields_.size()));
    parts_.push_back(fields_[column]);
  }
  fields_.swap(parts_);
}

// Sobol's degree and inner coefficients may stand in two fields.
void FieldSplitter::pair_up() {
  std::size_t size = 0, kept = 0;
  for (const std::string_view field : fields_) size += field.size() + 1;
  joined_.clear();
  joined_.reserve(size);  // so that the views below stay valid
  for (std::size_t k = 0; k < fields_.size(); ++k) {
    const std::size_t start = joined_.size();
    joined_ += fields_[k];
    if (k + 1 < fields_.size() && !has_any(fields_[k], " ") && !has_any(fields_[k + 1], " "))
      joined_.append(" ").append(fields_[++k]);
    fields_[kept++] = std::string_view(joined_).substr(start);
  }
  fields_.resize(kept);
}

const Fields& FieldSplitter::names(std::string_view line) {
  line = plain(line);
  if (without_blanks(line).starts_with('#')) line.remove_prefix(line.find('#') + 1);
  fields_.clear();
  has_any(line, "\t;") ? cut(line, '\t', ';', fields_) : cut(line, ',', ',', fields_);
  if (fields_.size() == 1 && !fields_[0].empty()) {
    fields_.clear();
    cut(without_blanks(line), ' ', ' ', fields_);
  }
  unquote(fields_);
  return fields_;
}

std::size_t FieldSplitter::count(std::string_view line, char separator) {
  fields_.clear();
  cut(plain(line), separator, separator, fields_);
  return fields_.size();
}

}  // namespace polybatch
