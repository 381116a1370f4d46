#include "host/io/fields.hpp"

#include "host/io/input_options.hpp"
#include "host/notation/characters.hpp"
#include "host/notation/scanner.hpp"
#include "host/notation/statement.hpp"
#include "polybatch/error.hpp"

namespace polybatch {
namespace {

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
    } else if (c == '"' && (i == 0 || has_any(text.substr(i - 1, 1), " \t,;=:\""))) {  // not 3" in a remark
      i = std::min(text.find('"', i + 1), text.size());
    }
  }
}

bool is_number(std::string_view word) {
  word = unwrapped(word, "''");
  return is_digits(word) || (word.size() > 2 && radix_prefix(word) != 0 && !has_any(word, "+-*^("));
}

}  // namespace

void append_field(Fields& fields, std::string_view field) {
  if (fields.size() == kMaxOperands) throw InputError("the line has more than the limit of 2^20 fields");
  fields.push_back(field);
}

void cut(std::string_view text, char one, char other, Fields& fields) {
  std::size_t start = 0;
  for_each_outside(text, one, other, [&](std::size_t at) {
    const std::string_view field = without_blanks(text.substr(start, at - start));
    // A tab beside a semicolon is only spacing.
    if (!field.empty() || (one != ' ' && (start == 0 || text[start - 1] == text[at])))
      append_field(fields, field);
    start = at + 1;
    return true;
  });
  append_field(fields, without_blanks(text.substr(start)));
}

void drop_empty_tail(Fields& fields) {
  while (!fields.empty() && (fields.back().empty() || fields.back() == "\"\"")) fields.pop_back();
}

std::size_t find_outside(std::string_view text, char wanted, std::size_t from) {
  std::size_t found = text.npos;
  for_each_outside(text.substr(from), wanted, wanted,
                   [&](std::size_t at) { return found = from + at, false; });
  return found;
}

bool is_balanced(std::string_view text) {
  return std::ranges::count_if(text, is_opener) == std::ranges::count_if(text, is_closer);
}

bool is_open_ended(std::string_view piece) {
  return !piece.empty() &&
         (has_any(piece.substr(0, 1), "+-*^/") || has_any(piece.substr(piece.size() - 1), "+-*^/"));
}

const Fields& FieldSplitter::split(std::string_view line, bool selecting) {
  fields_.clear();
  by_spaces_ = false;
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
  for (std::string_view& field : fields_) field = unwrapped(field, "\"\"");
  return fields_;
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
  if (!selecting && find_modulus(whole) != whole.npos) return;
  if (!selecting && std::ranges::count(whole, '=') <= 1 && split_label(whole, is_list(notation_))) return;
  const bool expression = is_expression(notation_);
  if (expression && !selecting && (notation_ == Notation::poly || has_any(whole, "+-*^("))) return;
  parts_.clear();
  cut(whole, ' ', ' ', parts_);
  if (expression) {
    if (selecting ? std::ranges::any_of(parts_, is_open_ended) : !std::ranges::all_of(parts_, is_number))
      return;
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

}  // namespace polybatch
