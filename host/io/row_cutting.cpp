// The half of RowReader that finds the cells of a row, with a function for each style.
#include <fmt/format.h>

#include "host/io/cells.hpp"
#include "host/io/comments.hpp"
#include "host/io/declarations.hpp"
#include "host/io/row_reader.hpp"
#include "host/io/wrapping.hpp"
#include "host/notation/characters.hpp"
#include "polybatch/error.hpp"

namespace polybatch {
namespace {

// A comment as a spreadsheet saves it: in quotes, with nothing but separators after them.
bool is_quoted_comment(std::string_view row) {
  row = without_blanks(row);
  if (!row.starts_with("\"#") || !is_hash_comment(row.substr(1))) return false;
  const std::size_t last = row.find_last_not_of(" \t,;");
  return row[last] == '"' &&
         std::ranges::all_of(std::string_view(",;\t"), [&](char c) { return find_outside(row, c) > last; });
}

// The lines that open and close an array whose items each have a line.
bool is_only_brackets(std::string_view code) {
  return code.find_first_not_of("[{&' ") == code.npos || code.find_first_not_of("]} ,;") == code.npos;
}

// What pandas prints below a frame or a series.
bool is_frame_footer(std::string_view row) {
  return (row.starts_with('[') && row.ends_with(" columns]")) ||
         ((row.starts_with("Name: ") || row.starts_with("dtype: ")) && row.find("dtype: ") != row.npos);
}

bool is_binary_digits(std::string_view text) {
  return text.size() > 1 && text.find_first_not_of("01") == text.npos;
}

}  // namespace

void RowReader::cut_code(std::string_view line, const Layout& layout) {
  line = plain(line);
  if ((layout.raised || layout.continued) && has_any(line, "\r")) {
    line = keep(on_one_line(line));
  } else if (is_expression(options_.notation) && !options_.split && is_exponent_line(line)) {
    doubts_.add(Doubt::exponent_line);
  }
  line = without_blanks(line);
  if (!line.starts_with('[') && is_frame_footer(line))
    throw InputError("this ends a pandas Series, whose first field is its index; give --column 2");
  if (line.starts_with("#define") && skips_constant(line)) doubts_.add(Doubt::skipped_define);
  if (is_empty_line(line) || (line.starts_with("\"#") && is_hash_comment(line.substr(1)))) return;
  std::optional<Labelled> declaration = split_define(line);
  if (!declaration) {
    line = without_blanks(uncommented(line, false, layout.assembler));
    if (is_empty_line(line)) return;
    if (!options_.split || !line.ends_with(')') ||
        !(line.starts_with("dtype=") || line.starts_with("order=")))
      declaration = split_declaration(line, is_list(options_.notation), layout.assembler);
  }
  const bool code = declaration && (declaration->sign.empty() || line.ends_with(';'));
  if (declaration) line = declaration->value;
  if (is_empty_line(line)) return doubts_.add(Doubt::no_value);
  // R starts each line of a vector with the number of its first item.
  if (layout.index && line.starts_with('[')) line = without_blanks(line.substr(line.find(']') + 1));
  if (options_.split) {
    item_splitter_.split(line, layout.nested, items_);
  } else if (is_list(options_.notation) || !is_only_brackets(line)) {
    cells_ = splitter_.split(line, false);
    by_spaces_ = splitter_.by_spaces();
  }
  if (declaration) respell(*declaration, code, layout);
}

// Bare digits mean in a language what they do not in a list of hex.
void RowReader::respell(const Labelled& declaration, bool code, const Layout& layout) {
  const int radix = bare_radix(options_.notation);
  const bool vhdl = declaration.sign.size() == 2 && has_any(declaration.value, "\"");
  Fields& fields = options_.split ? items_ : cells_;
  for (std::string_view& field : fields) {
    const bool suffixed = layout.assembler && lower_case(field).ends_with('b');
    const std::string_view number = field.substr(0, field.size() - (suffixed ? 1 : 0));
    if (radix != 0 && (vhdl || suffixed) && is_binary_digits(number)) {
      field = keep(fmt::format("'b{}", number));
    } else if (code && field.size() > 1 && is_digits(field) &&
               (radix == 16 || (field[0] == '0' ? options_.notation == Notation::integer : radix == 8))) {
      doubts_.add(Doubt::decimal_in_code);
    }
  }
  if (!fields.empty() && names_parameter(declaration.label)) doubts_.add(Doubt::parameter);
}

void RowReader::cut_line(std::string_view line, const Layout& layout) {
  line = layout.indented ? without_blanks(plain(line)) : plain(line);
  if (is_quoted_comment(line)) return;
  line = uncommented(line, true);
  if (is_empty_line(line) || is_only_brackets(without_blanks(line)) || is_frame_footer(line)) return;
  if (has_any(line, "\r"))  // for its check that each quote closes where its field ends
    for (const char separator : {'\t', ';', ','})
      if (find_outside(line, separator) != line.npos || line.starts_with('"')) {
        spare_.clear(), cut_delimited(line, separator, spare_);
        if (spare_.size() > 1) break;
      }
  cells_ = splitter_.split(line, true);
  // A row in brackets, as in a table of C structs.
  if (cells_.size() == 1 && layout.reach() > 1 && !cells_[0].empty() && is_opener(cells_[0][0])) {
    const std::string_view inside = unwrapped(cells_[0], "[]{}()");
    cells_.clear();
    cut(inside, ',', ',', cells_);
    for (std::string_view& cell : cells_) cell = unwrapped(cell, "\"\"");
  }
  by_spaces_ = splitter_.by_spaces();
  for (const std::size_t column : layout.columns)
    if (by_spaces_ && column + 1 < cells_.size() && cells_[column + 1] == "=")
      throw InputError(fmt::format("field {} is a name, and its value is field {}; change --column",
                                   column + 1, column + 3));
}

void RowReader::cut_row(std::string_view row, const Layout& layout) {
  if (layout.style == Style::delimited) return cut_delimited_row(row, layout);
  const std::string_view text = without_blanks(plain(row));
  if (is_empty_line(text) || is_rule(text) || is_hash_comment(text) || text.starts_with("// ")) return;
  if (layout.style == Style::keys) return cut_keyed_row(uncommented(text, true), layout);
  if (layout.style == Style::markdown) {
    cut_markdown(text, layout, cells_);
    if (cells_.size() > layout.fields)
      throw InputError(fmt::format("the row has {} cells but the table has {}; write \\| for a bar in a cell",
                                   cells_.size(), layout.fields));
    return drop_empty_tail(cells_);
  }
  if (is_frame_footer(text)) return;
  if (layout.index && text.starts_with(".."))
    throw InputError("the table was printed with rows left out; print all of it, or save it as CSV");
  by_spaces_ = true;
  if (layout.alignment == Alignment::right && cut_aligned(row, layout, Alignment::right, cells_) &&
      !cuts_polynomial(cells_, options_.notation))
    return;
  cells_.clear();
  const std::string_view code = uncommented(text, true);
  cut_spaced_row(code.substr(0, code.find_last_not_of(" \t,;") + 1), row, layout);
}

void RowReader::cut_delimited_row(std::string_view row, const Layout& layout) {
  if (is_hash_comment(row) || is_quoted_comment(row) || row.find_first_not_of(" \t,;\"\x1a") == row.npos)
    return;
  cut_delimited(row, layout.separator, cells_);
  const auto whole = [&](std::size_t k) {
    return k >= cells_.size() || cells_[k].starts_with('"') || is_balanced(cells_[k]);
  };
  if (cells_.size() == layout.fields && std::ranges::all_of(layout.columns, whole))
    return drop_empty_tail(cells_);

  // Not as a program writes it. People leave brackets unquoted, and add comments.
  const std::string_view typed = uncommented(plain(row), true);
  if (is_empty_line(typed)) return cells_.clear();
  if (layout.header_line == 0 && cells_.size() == 1 && layout.reach() > 1)
    return cells_ = splitter_.split(typed, true), void();
  spare_.clear();
  cut(typed, layout.separator, layout.separator, spare_);
  const bool short_row = spare_.size() < layout.fields;
  drop_empty_tail(spare_), drop_empty_tail(cells_);
  if (spare_.size() >= layout.reach() && spare_.size() <= std::max(layout.fields, cells_.size()))
    cells_.swap(spare_);
  if (short_row && layout.header_line != 0 && layout.reach() > 1 && !cells_.empty())
    doubts_.add(Doubt::extra_fields);
  if (cells_.size() <= layout.fields) return;
  const auto runs_on = [&](std::size_t k) {
    return k + 1 < cells_.size() && is_digits(cells_[k]) && is_digits(cells_[k + 1]);
  };
  if (!layout.ragged || (layout.header_line != 0 && is_list(options_.notation) && layout.separator == ',' &&
                         std::ranges::any_of(layout.columns, runs_on)))
    throw InputError(fmt::format(
        "the line has {} fields but the header has {}; put quotes around a field that holds the separator",
        cells_.size(), layout.fields));
  if (layout.reach() > 1 || layout.header_line != 0) doubts_.add(Doubt::extra_fields);
}

// `text` is the row as plain text, and `row` keeps the places of its characters.
void RowReader::cut_spaced_row(std::string_view text, std::string_view row, const Layout& layout) {
  const auto whole = [&](std::size_t k) {
    return k >= cells_.size() || !has_any(cells_[k], " ") || operands_.fault({cells_[k]}).empty();
  };
  cut_at_gutters(text, cells_);
  if (cells_.size() == layout.fields && std::ranges::all_of(layout.columns, whole) &&
      (!is_expression(options_.notation) || std::ranges::none_of(cells_, [](auto cell) {
        return cell.size() > 1 && cell[1] == ' ' && is_open_ended(cell);
      })))
    return;
  cells_.clear();
  // With single spaces, a short row may only seem to end in empty cells.
  if (layout.alignment == Alignment::left && cut_aligned(row, layout, Alignment::left, cells_) &&
      (!cells_.back().empty() || row.find("  ") != row.npos) && !cuts_polynomial(cells_, options_.notation) &&
      std::ranges::all_of(layout.columns, whole))
    return;
  cells_.clear();
  const bool operators = cut_words(text, options_.notation, cells_);
  if (cells_.size() == layout.fields) return;
  spare_.clear();
  if (cells_.size() < layout.fields && !layout.index && cut_aligned(row, layout, Alignment::left, spare_))
    return cells_.swap(spare_);
  if (layout.index || (operators && layout.reach() > 1))
    throw InputError(
        fmt::format("the line has {} fields but the header has {}; put two spaces between fields, or save "
                    "the table as CSV",
                    cells_.size(), layout.fields));
  // The last column may be a list of numbers, as in the Joe-Kuo tables.
  const bool listed = cells_.size() > layout.fields && layout.reach() < layout.fields &&
                      std::ranges::all_of(cells_, is_digits);
  if (!listed && layout.reach() > 1) doubts_.add(Doubt::extra_fields);
}

void RowReader::cut_keyed_row(std::string_view row, const Layout& layout) {
  Fields values;
  spare_.clear();
  cut_pairs(row, spare_, values);
  if (values.empty())
    throw InputError("expected keys and values such as poly=0x1021, as in the first record");
  if (layout.keys.empty()) return cells_.swap(values);
  for (const std::string& key : layout.keys) {
    const std::optional<std::size_t> place = find_column(spare_, key);
    if (!place || *place >= values.size())
      throw InputError("the row has no key " + excerpt(key) + "; add it");
    cells_.push_back(values[*place]);
  }
}

}  // namespace polybatch
