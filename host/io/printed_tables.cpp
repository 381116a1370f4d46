// The half of TableShape for tables that have only spaces between their columns, where the places of the
// names tell which value is whose.
#include "host/io/cells.hpp"
#include "host/io/comments.hpp"
#include "host/io/labels.hpp"
#include "host/io/table_shape.hpp"
#include "host/notation/characters.hpp"

namespace polybatch {
namespace {

// What is left when an expression is cut beside an operator.
bool is_broken(std::string_view cell) {
  return cell.size() > 1 && (cell[1] == ' ' || cell.back() == '+') && is_open_ended(cell);
}

std::size_t count_filled(const Fields& cells) {
  return cells.size() - std::ranges::count_if(cells, &std::string_view::empty);
}

Span span_of(std::string_view cell, std::string_view row) {
  const std::size_t start = count_characters({row.begin(), cell.begin()});
  return {start, start + count_characters(cell)};
}

}  // namespace

// The names are parted by gutters of two spaces, or else by any space.
std::vector<std::pair<Layout, Fields>> TableShape::spaced_readings(std::string_view header) {
  Fields wide, words;
  cut_at_gutters(header, wide), cut(without_blanks(header), ' ', ' ', words);
  std::vector<std::pair<Layout, Fields>> found;
  for (const Fields* names : {&wide, &words}) {
    Layout layout{.style = Style::spaced, .quoted = without_blanks(header).starts_with('"')};
    for (const std::string_view name : *names) layout.names.push_back(span_of(name, header));
    if (!wide.empty() && (names == &wide || words.size() != wide.size())) found.emplace_back(layout, *names);
  }
  return found;
}

// Whether "f g" is two names rather than one. R, which counts from 1, has no space in a name, and pandas puts
// two between values.
bool TableShape::cuts_better(std::string_view row, const Layout& fine, const Layout& coarse) {
  if (fine.style != Style::spaced || (fine.alignment == Alignment::none && !fine.index)) return false;
  if (named_ && reader_.reads(row, coarse)) return false;
  Fields wide;
  cut_at_gutters(row, wide);
  return wide.size() == fine.fields || (fine.index && (row.starts_with("1 ") || row.starts_with('['))) ||
         (!reader_.reads(row, coarse) && reader_.reads(row, fine));
}

std::optional<Layout> TableShape::fitted_spaced(const TableHead& head, Reading reading) {
  Layout& layout = reading.layout;
  if (auto frame = as_frame(head, layout)) return frame;
  if (layout.fields < 2 || layout.reach() > layout.fields) return std::nullopt;
  const std::string typed = plain_text(head.row);
  const bool counted = cells(typed, layout).size() == layout.fields;
  const bool padded = named_ && !layout.quoted && head.row.find("  ") != head.row.npos;
  const auto aligned = [&](Alignment alignment) {
    Fields found;
    return cut_aligned(head.row, layout, alignment, found) && count_filled(found) > 1 &&
           !cuts_polynomial(found, options_.notation);
  };
  layout.alignment = aligned(Alignment::right) ? Alignment::right
                     : options_.selects() && (counted || padded) && aligned(Alignment::left)
                         ? Alignment::left
                         : Alignment::none;
  if (layout.alignment == Alignment::none && !counted) return std::nullopt;
  // Words may be a title, and the row may have separators of its own.
  if (options_.selects() && has_any(typed, ",;\t") && !reader_.reads(head.row, layout)) return std::nullopt;
  if (options_.selects() && !named_ &&
      (has_any(typed, ";\t") ||
       (!is_list(options_.notation) && layout.alignment == Alignment::none &&
        layout.names[1].start == layout.names[0].end + 1 && find_outside(typed, ',') != typed.npos)) &&
      reader_.reads(head.row, {.columns = layout.columns, .width_column = layout.width_column}))
    return std::nullopt;
  return settled(head, reading);
}

// A printed frame: the index stands where the header is blank, and each value under its name.
std::optional<Layout> TableShape::as_frame(const TableHead& head, const Layout& layout) {
  if (!head.header.starts_with(' ') || is_hash_comment(head.header) ||
      (!options_.selects() && layout.fields < options_.min_operands))
    return std::nullopt;
  const bool sentence = !named_ && layout.fields == 1 && has_any(without_blanks(head.header), " ");
  Layout frame = indexed(layout);
  // One indented word may be a title that stands over a value by chance.
  const auto confirmed = [&](Alignment alignment) {
    const std::string second = named_ || layout.fields > 1 ? std::string() : head.second_row();
    Fields found;
    return second.empty() || has_any(second.substr(0, 1), ".[") ||
           cut_aligned(second, frame, alignment, found);
  };
  for (const Alignment alignment : {Alignment::right, Alignment::left}) {
    Fields found;
    if ((alignment == Alignment::right || !sentence) && cut_aligned(head.row, frame, alignment, found) &&
        count_filled(found) >= (named_ || alignment == Alignment::right ? 2 : frame.fields) &&
        starts_with_index(head, frame, found) && confirmed(alignment))
      return frame.alignment = alignment, frame;
  }
  // Numbers may stand to the right and text to the left. Only a header that has the names asked for is
  // trusted where a value is flush with neither end of its name.
  const Fields found = cells(head.row, frame);
  if (sentence || found.size() != frame.fields || !starts_with_index(head, frame, found) ||
      !(confirmed(Alignment::right) || confirmed(Alignment::left)))
    return std::nullopt;
  for (std::size_t k = 0; !named_ && k < layout.names.size(); ++k) {
    const Span value = span_of(found[k + 1], head.row);
    if (value.start != layout.names[k].start && value.end != layout.names[k].end) return std::nullopt;
  }
  return frame;
}

// The first cell could also be a coefficient that begins a value too long for its name.
bool TableShape::starts_with_index(const TableHead& head, const Layout& frame, const Fields& row) const {
  const std::string_view index = row[0];
  if (index.empty() || span_of(index, head.row).end > frame.names[0].start ||
      std::ranges::any_of(row, is_broken) || cuts_polynomial(row, options_.notation))
    return false;
  if (is_bracketed_number(index)) return true;
  const Notation notation = options_.notation;
  const bool apart = head.row.compare(index.data() + index.size() - head.row.data(), 2, "  ") == 0;
  if (head.row[0] == ' ') return apart && is_digits(index) && !is_coefficient_list(notation);
  if (apart) return !holds_polynomial(index, notation) && !is_open_ended(index);
  if ((named_ || frame.fields > 2) && !is_expression(notation) && !is_list(notation) &&
      notation != Notation::sobol)
    return is_digits(index);
  if (index != "0" && index != "1") return false;
  const std::string second = head.second_row();
  return second.empty() || second.starts_with(index == "0" ? "1 " : "2 ");
}

// Every field is an operand, so a table matters only where it parts what would be read as one.
bool TableShape::parts_operands(std::string_view row, const Layout& layout) {
  if (layout.style != Style::spaced || !reader_.reads(row, layout)) return false;
  if (!reader_.reads(row, {})) return true;
  if (reader_.record(0).size() > 1) return false;
  if (is_coefficient_list(options_.notation))
    return layout.fields > 1 && layout.names[1].start > layout.names[0].end + 1 &&
           std::ranges::all_of(cells(row, layout), [](std::string_view cell) { return has_any(cell, " "); });
  return is_expression(options_.notation) && !has_any(row, "#/") &&
         (layout.alignment == Alignment::right || row.find("  ") != row.npos) &&
         std::ranges::none_of(cells(row, layout), is_open_ended);
}

}  // namespace polybatch
