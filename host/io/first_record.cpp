#include "host/io/first_record.hpp"

#include "host/io/labels.hpp"
#include "host/io/row_reader.hpp"
#include "host/notation/characters.hpp"
#include "polybatch/error.hpp"

namespace polybatch {
namespace {

// Of every record in the row; none if it is bad.
std::vector<std::string> operands_in(std::string_view row, const Layout& layout, RowReader& reader) {
  std::vector<std::string> operands;
  try {
    const std::size_t records = std::min<std::size_t>(reader.read(row, layout), 16);
    for (std::size_t k = 0; k < records; ++k)
      for (const std::string_view field : reader.record(k)) operands.emplace_back(field);
  } catch (const InputError&) {
    operands.clear();
  }
  return operands;
}

// The length of the first operand that can only be hex with no 0x, or 0.
std::size_t bare_hex_digits(const std::vector<std::string>& operands) {
  for (const std::string& operand : operands)
    if (!is_binary_or_hex(operand)) return std::ranges::all_of(operand, digits::is_hex) ? operand.size() : 0;
  return 0;
}

// a, b or f1, f2 can be read as hex.
bool are_letters(const std::vector<std::string>& operands) {
  for (std::size_t k = 0; k < operands.size(); ++k) {
    const std::string& name = operands[k];
    if (!digits::is_letter(name[0]) ||
        (name.size() > 1 && (operands.size() == 1 || name.substr(1) != std::to_string(k + 1))))
      return false;
  }
  return true;
}

// The names that pandas gives to columns.
bool count_from_zero(const std::vector<std::string>& operands) {
  std::size_t k = 0;
  return std::ranges::all_of(operands, [&](const std::string& name) { return name == std::to_string(k++); });
}

// "Author: J. Smith, 2021" has a number in a field, but the next row lacks its separator.
bool is_stray_sentence(std::string_view row, Notation notation, const Layout& layout,
                       const FollowingRows& following) {
  if (layout.style != Style::delimited || layout.header_line != 0 || std::ranges::count(row, ' ') < 2 ||
      !is_label(without_blanks(row), notation) || holds_polynomial(row, notation))
    return false;
  const std::vector<std::string> next = following(1, false);
  return !next.empty() && next[0].find(layout.separator) == std::string::npos;
}

// Field 2 of "CRC 8 | 107" is 8 by spaces, and 107 by bars.
bool differs_between_bars(std::string_view row, const Layout& layout,
                          const std::vector<std::string>& operands, RowReader& reader) {
  if (layout.style == Style::markdown || layout.header_line != 0 || !has_any(row, "|")) return false;
  Layout barred = layout;
  barred.style = Style::markdown, barred.fields = std::ranges::count(row, '|') + 1;
  return reader.reads(row, barred) && operands_in(row, barred, reader) != operands;
}

// Field 2 of "CRC 8,5 2 0" is the list 8,5 by spaces, and a longer one by commas.
bool has_list_between_commas(std::string_view row, const Layout& layout, RowReader& reader) {
  if (layout.style == Style::delimited || !has_any(row, ",") || has_any(row, "\t;|\"[({")) return false;
  Layout table = layout;
  table.style = Style::delimited, table.separator = ',', table.ragged = true;
  return reader.reads(row, table) && std::ranges::count(reader.record(0)[0], ' ') >= 2;
}

// Whether the operands of the first row are rather names, as those of the rows below are not.
bool resembles_header(std::string_view row, const std::vector<std::string>& first,
                      const InputOptions& options, const Layout& layout, const FollowingRows& following,
                      RowReader& reader) {
  const bool letters = bare_radix(options.notation) == 16 && are_letters(first),
             numbers = !layout.selects() && !has_any(without_blanks(row), " ") && count_from_zero(first);
  // Letters that were chosen by number from a row of words. What seems their header may be a title.
  const bool wordy = letters && !layout.columns.empty() && std::ranges::all_of(options.columns, is_digits) &&
                     !has_any(row, "0123456789");
  const bool under_names =
      layout.style != Style::spaced || layout.index || layout.alignment == Alignment::right ||
      (layout.alignment == Alignment::left && row.find_first_not_of(' ') == layout.names[0].start);
  const bool headed = layout.header_line != 0 && (!wordy || under_names);
  if (headed || options.split || (!letters && !numbers)) return false;

  const std::vector<std::string> next = following(2, false);
  const auto differs = [&](const std::string& below) {
    const std::vector<std::string> operands = operands_in(below, layout, reader);
    return operands.size() == first.size() &&
           (letters ? !are_letters(operands) : operands[0].size() > 1 && operands.back().size() > 1);
  };
  return next.size() > (letters ? 0 : 1) &&
         (wordy ? std::ranges::any_of(next, differs) : std::ranges::all_of(next, differs));
}

// Whether each operand is one number, where that is an unlikely list.
bool are_lone_numbers(const std::vector<std::string>& operands, const InputOptions& options,
                      const Layout& layout) {
  if (!is_list(options.notation) || options.kind != OperandKind::polynomial || options.split ||
      !std::ranges::all_of(operands, is_digits))
    return false;
  if (operands.size() > 2) return true;
  if (!layout.selects()) return false;
  return is_coefficient_list(options.notation) ? operands[0].size() == 1 : layout.style == Style::records;
}

}  // namespace

Doubts inspect_first_record(std::string_view row, const InputOptions& options, Layout& layout,
                            const FollowingRows& following) {
  RowReader reader(options);
  const std::vector<std::string> first = operands_in(row, layout, reader);
  if (first.empty()) return {};
  if (bare_radix(options.notation) == 16) {
    layout.hex_digits = bare_hex_digits(first);
    if (layout.hex_digits == 0 && is_binary_or_hex(first[0]) && is_usual_padding(first[0].size()))
      for (const std::string& next : following(4, true))
        if (layout.hex_digits == 0) layout.hex_digits = bare_hex_digits(operands_in(next, layout, reader));
  }

  Doubts doubts;
  // The commands with a fixed few operands are those that have a modulus or a divisor.
  if (drops_top_term(options.notation) && first.size() > 1 && options.max_operands > 1 &&
      options.max_operands <= 3)
    doubts.add(Doubt::top_term);
  if (layout.columns.empty() && !layout.index && !options.split &&
      options.max_operands > options.min_operands && first.size() > options.min_operands &&
      (first[0] == "0" || first[0] == "1")) {
    int expected = first[0][0] - '0', counted = 0;
    for (const std::string& next : following(2, false)) {
      const std::vector<std::string> operands = operands_in(next, layout, reader);
      if (!operands.empty() && operands[0] == std::to_string(++expected)) ++counted;
    }
    if (counted == 2) doubts.add(Doubt::counting_field);
  }
  if (resembles_header(row, first, options, layout, following, reader)) doubts.add(Doubt::header_like);
  if (layout.selects() && is_stray_sentence(row, options.notation, layout, following))
    doubts.add(Doubt::header_like);
  if (layout.selects() && differs_between_bars(row, layout, first, reader)) doubts.add(Doubt::unused_bars);
  if (layout.selects() && is_exponent_list(options.notation) && has_list_between_commas(row, layout, reader))
    doubts.add(Doubt::numbers_apart);
  if (are_lone_numbers(first, options, layout)) doubts.add(Doubt::numbers_apart);
  return doubts;
}

}  // namespace polybatch
