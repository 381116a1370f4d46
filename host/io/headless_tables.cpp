// The part of TableShape for rows with no header above them, where the first two rows tell the separator.
#include "host/io/cells.hpp"
#include "host/io/comments.hpp"
#include "host/io/declarations.hpp"
#include "host/io/labels.hpp"
#include "host/io/table_shape.hpp"
#include "host/io/wrapping.hpp"
#include "host/notation/characters.hpp"
#include "polybatch/error.hpp"

namespace polybatch {
namespace {

// Whether the text can only be several fields. The commas of a bare list do not show that.
bool has_several_fields(std::string_view text, Notation notation) {
  text = text.substr(0, text.size() - 1);
  if (has_any(text, ";")) return true;
  return find_outside(text, ',') != text.npos && (!is_list(notation) || has_any(text, "[\""));
}

}  // namespace

Layout TableShape::without_header(const TableHead& head, Layout layout) {
  const std::string_view row = head.row;
  const std::string typed = plain_text(row);
  if (Layout table = restyled(layout, Style::markdown); without_blanks(typed).starts_with('|'))
    return table.framed = true, table.fields = cells(typed, table).size(), table;
  const std::string_view text = without_blanks(typed);
  layout.indented = layout.selects() && typed.starts_with('\t') && !has_any(text, "\t") &&
                    (layout.reach() > 2 || has_several_fields(text, options_.notation));
  const bool reads = reader_.reads(row, layout);
  const Fields record = reads ? reader_.record(0) : Fields();
  const std::vector<std::string> operands(record.begin(), record.end());

  Fields keys, values;
  cut_pairs(typed, keys, values);
  if (keys.size() > (typed.starts_with('{') ? 0 : 1) &&
      std::ranges::none_of(values, &std::string_view::empty)) {
    if (layout.columns.empty()) refuse_parameters(keys, layout);
    if (!reads) return restyled(layout, Style::keys);
  }
  if (!layout.selects()) {
    layout.assembler = is_assembler_line(text);
    layout.continued = is_expression(options_.notation) && is_from_gap(text);
    layout.nested = text.find("[[") != text.npos;
    layout.index = text.starts_with("[1] ") && without_blanks(text.substr(4)).find_first_of("[=") != 0;
    if (layout.index && is_list(options_.notation) && !has_any(text, "\""))
      throw InputError(
          "R wraps a vector that it prints, so its lines are not records; write it with cat() or "
          "write.csv()");
    return layout;
  }
  // A separator is the only one if the first row reads by it, and no differently than by any, or if the
  // second row has no other. Then the other fields may hold anything.
  const auto alone_in_second = [&](const Layout& table) {
    std::string second = head.second_row();
    if (layout.indented) second = std::string(without_blanks(second));
    return cells(second, table).size() == table.fields && std::ranges::all_of(kSeparators, [&](char c) {
             return c == table.separator || find_outside(second, c) == second.npos;
           });
  };
  if (find_comment(typed, 0, {.selecting = true}) != typed.npos && reads && has_any(typed, "/"))
    return layout;
  // Where any separator cuts, a list may fall apart into its numbers.
  const bool no_whole_list = is_list(options_.notation) && std::ranges::all_of(operands, is_digits);
  for (const char separator : kSeparators) {
    if ((separator == '\t' && layout.indented) || !may_separate(typed, separator)) continue;
    Layout table = restyled(layout, Style::delimited, separator);
    table.fields = cells(row, table).size(), table.ragged = true;
    if (table.fields < 2 || !reader_.reads(row, table)) continue;
    if (separator == ',' && is_exponent_list(options_.notation) && !has_any(row, "\"[({")) {
      // These commas belong to the lists, unless that leaves a lone number where they part a whole list.
      const auto is_spaced_list = [](std::string_view field) { return has_any(field, " "); };
      if (std::ranges::all_of(reader_.record(0), is_spaced_list) && no_whole_list) return table;
    } else if (!reads || std::ranges::equal(reader_.record(0), operands) || alone_in_second(table) ||
               (no_whole_list && std::ranges::none_of(reader_.record(0), is_digits))) {
      return table;
    }
  }
  // As database shells print a table.
  Layout barred = restyled(layout, Style::markdown);
  barred.fields = cells(typed, barred).size();
  return !reads && barred.fields > 1 && reader_.reads(row, barred) ? barred : layout;
}

}  // namespace polybatch
