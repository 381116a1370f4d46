// From the cells of a row to its operands. row_cutting.cpp finds the cells.
#include "host/io/row_reader.hpp"

#include <fmt/format.h>

#include <charconv>

#include "host/io/comments.hpp"
#include "host/notation/characters.hpp"
#include "polybatch/error.hpp"

namespace polybatch {
namespace {

int width_of(std::string_view cell) {
  const auto digits = unmarked_whole_number(cell);
  int width = 0;
  if (digits) std::from_chars(digits->data(), digits->data() + digits->size(), width);
  if (width < 1 || width > kMaxDegree)
    throw InputError(excerpt(cell) + " is not a width from 1 to 2^20; check --width-column");
  return width;
}

// A cell may be wrapped at an operator or a comma, or inside a list. Any other break may part two
// polynomials.
std::string unbroken(std::string text) {
  text.erase(text.find_last_not_of(" \t\r") + 1).erase(0, text.find_first_not_of(" \t\r"));
  const bool bracketed = text.starts_with('[') && text.find('[', 1) == text.npos;
  for (std::size_t at = 0; (at = text.find('\r', at)) != text.npos;) {
    const std::size_t next = text.find_first_not_of(" \t\r", at);
    const char before = text[text.find_last_not_of(" \t", at - 1)];
    if (!bracketed && !has_any("+-*,", {&before, 1}) && !has_any("+*,", {&text[next], 1}))
      throw InputError("a field holds several lines; give each polynomial a row of its own");
    for (; at < next; ++at) text[at] = ' ';
  }
  return text;
}

std::string undoubled(std::string_view text) {
  std::string single;
  for (std::size_t i = 0; i < text.size(); i += text.substr(i).starts_with("\"\"") ? 2 : 1) single += text[i];
  return single;
}

// "1, 0, 1  1, 1" is cut at its commas, though it is more likely two lists.
bool mixes_commas_and_spaces(std::string_view row, const Fields& operands) {
  if (operands.size() < 3 || std::ranges::count_if(operands, is_digits) < 2 ||
      std::ranges::none_of(operands, [](std::string_view operand) { return has_any(operand, " "); }))
    return false;
  row = without_blanks(row.substr(0, find_comment(row, 0, {})));
  row = row.substr(0, row.find_last_not_of(",;") + 1);
  return has_any(row, ",") && !has_any(row, "\t;|\"[({");
}

}  // namespace

std::size_t RowReader::read(std::string_view row, const Layout& layout) {
  cells_.clear(), fields_.clear(), items_.clear(), kept_.clear();
  doubts_ = {}, by_spaces_ = false;
  operands_.prepare(0, layout.hex_digits);
  if (row.starts_with("\ufeff")) row.remove_prefix(3);  // files joined with cat
  if (layout.selects() &&
      (is_hash_comment(row) || (layout.style == Style::records && without_blanks(row).starts_with("//"))))
    return check_comment(row, layout), 0;
  if (layout.style != Style::records) {
    cut_row(row, layout);
  } else {
    layout.selects() ? cut_line(row, layout) : cut_code(row, layout);
  }
  if (cells_.empty()) return items_.size();
  choose(layout);
  if (is_coefficient_list(options_.notation) && (layout.style == Style::records || layout.header_line == 0) &&
      mixes_commas_and_spaces(row, fields_))
    doubts_.add(Doubt::numbers_apart);
  if (!options_.split) return pair_up(fields_), 1;
  for (const std::string_view field : fields_) item_splitter_.split(field, false, items_);
  return items_.size();
}

const Fields& RowReader::record(std::size_t index) {
  if (!options_.split) return fields_;
  std::string_view item = items_[index];
  if (has_any(item, "\r")) {
    std::string joined(item);
    std::ranges::replace(joined, '\r', ' ');
    item = without_quotes(keep(std::move(joined)));
  }
  if (is_list(options_.notation) || !lists_are_records(options_)) return fields_ = {item};
  fields_ = splitter_.split(item, false);
  return pair_up(fields_), fields_;
}

bool RowReader::reads(std::string_view row, const Layout& layout) {
  try {
    return read(row, layout) > 0 && operands_.fault(record(0)).empty();
  } catch (const InputError&) {
    return false;
  }
}

// "#1,0x107" is a comment that would also be a row.
void RowReader::check_comment(std::string_view row, const Layout& layout) {
  const std::string_view text = without_blanks(row);
  const bool prose = (text.starts_with("# ") || text.starts_with("// ")) && layout.style != Style::delimited;
  std::string unmarked(row);
  unmarked[unmarked.find(text[0])] = '_';
  const bool data = !prose && reads(unmarked, layout);
  if (!data && has_any(row, "\r"))
    throw InputError("a quote in this comment runs on into the next lines; close it on its own line");
  doubts_ = {};
  if (data) doubts_.add(Doubt::commented_row);
}

void RowReader::choose(const Layout& layout) {
  const auto cell = [&](std::size_t k) {
    if (k >= std::max(cells_.size(), layout.header_line != 0 ? layout.fields : 0))
      throw InputError(fmt::format("{} asks for field {}, but the line has only {}",
                                   k == layout.width_column ? "--width-column" : "--column", k + 1,
                                   cells_.size()));
    const std::string_view text = k < cells_.size() ? content(cells_[k], layout) : std::string_view();
    if (text.empty())
      throw InputError(fmt::format("field {} is empty; fill it in, or choose fields with --column",
                                   layout.keys.empty() ? std::to_string(k + 1) : layout.keys[k]));
    return text;
  };
  for (const std::size_t column : layout.columns) fields_.push_back(cell(column));
  if (layout.width_column) operands_.prepare(width_of(cell(*layout.width_column)), layout.hex_digits);
  if (!layout.columns.empty()) return;
  // Outside a table, cut_code() has already taken the index off.
  for (std::size_t k = layout.index && layout.style != Style::records ? 1 : 0; k < cells_.size(); ++k)
    if (k != layout.width_column) fields_.push_back(cell(k));
  if (fields_.empty()) throw InputError("the row has no operand; fill it in");
  if (layout.style != Style::records || (options_.kind == OperandKind::sequence && !options_.split))
    join_numbers(layout);
}

// A matrix has one coefficient in each cell.
void RowReader::join_numbers(const Layout& layout) {
  const bool one_list =
      is_coefficient_list(options_.notation) ||
      (is_exponent_list(options_.notation) && (layout.separator == ',' || options_.max_operands == 1));
  if (!one_list ||
      std::ranges::any_of(fields_, [](std::string_view field) { return has_any(field, " ,[({"); }))
    return;
  std::string list;
  for (const std::string_view field : fields_) list.append(list.empty() ? "" : ",").append(field);
  fields_ = {keep(std::move(list))};
}

// Sobol's degree and inner coefficients may stand in two fields.
void RowReader::pair_up(Fields& fields) {
  if (options_.notation != Notation::sobol) return;
  std::size_t kept = 0;
  for (std::size_t k = 0; k < fields.size(); ++k) {
    const bool pair = k + 1 < fields.size() && !has_any(fields[k], " ") && !has_any(fields[k + 1], " ");
    fields[kept++] = pair ? keep(fmt::format("{} {}", fields[k], fields[k + 1])) : fields[k];
    if (pair) ++k;
  }
  fields.resize(kept);
}

std::string_view RowReader::content(std::string_view cell, const Layout& layout) {
  if (layout.style != Style::records) {
    cell = without_blanks(plain(cell));
    if (!is_hash_comment(cell)) cell = uncommented(cell, true);
    cell = unwrapped(cell.substr(0, cell.find_last_not_of(" \t,;") + 1), "\"\"");
    if (cell.find("\"\"") != cell.npos) cell = keep(undoubled(cell));
    if (layout.style == Style::markdown) cell = unwrapped(unwrapped(cell, "**"), "**");
  }
  if (options_.long_lists && has_any(cell, "[{") && has_any(cell, "\r")) {
    std::string joined(cell);
    std::ranges::replace(joined, '\r', ' ');
    return without_blanks(keep(std::move(joined)));
  }
  return has_any(cell, "\r") ? keep(unbroken(std::string(cell))) : cell;
}

std::string_view RowReader::plain(std::string_view text) {
  return is_plain(text) ? text : keep(plain_text(text));
}

std::string_view RowReader::uncommented(std::string_view text, bool selecting, bool assembler) {
  if (find_comment(text, 0, {selecting, assembler}) == text.npos) return text;
  return without_comments(text, {selecting, assembler}, kept_.emplace_back());
}

}  // namespace polybatch
