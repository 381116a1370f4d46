#include "host/io/table_shape.hpp"

#include "host/io/cells.hpp"
#include "host/io/comments.hpp"
#include "host/io/declarations.hpp"
#include "host/io/labels.hpp"
#include "host/io/wrapping.hpp"
#include "host/notation/characters.hpp"
#include "polybatch/error.hpp"

namespace polybatch {
namespace {

// What pandas and R call the column of row numbers.
bool names_index(std::string_view name) {
  return name.empty() || name == "Unnamed: 0" || name == "index" || name == "level_0" || name == "...1" ||
         name == "..";
}

std::string_view before_comment(std::string_view line) {
  return line.substr(0, find_comment(line, 0, {.selecting = true}));
}

}  // namespace

bool TableShape::may_separate(std::string_view text, char separator) {
  return !is_balanced(text) || find_outside(text, separator) != text.npos;
}

Layout TableShape::restyled(Layout layout, Style style, char separator) {
  layout.style = style, layout.separator = separator;
  return layout;
}

TableShape::TableShape(const InputOptions& options)
    : options_(options),
      reader_(options),
      named_(!std::ranges::all_of(options.columns, is_digits) ||
             (!options.width_column.empty() && !is_digits(options.width_column))) {}

bool TableShape::resolve(const Fields& names, Layout& layout) const {
  for (const std::string& column : options_.columns) {
    const std::optional<std::size_t> place = find_column(names, column);
    if (!place) return false;
    layout.columns.push_back(*place);
  }
  if (options_.width_column.empty()) return true;
  return (layout.width_column = find_column(names, options_.width_column)).has_value();
}

// Those that have the names asked for, the likeliest first.
std::vector<TableShape::Reading> TableShape::readings(std::string_view header) const {
  std::string text(header);
  if (is_hash_comment(text)) text[text.find('#')] = ' ';
  const std::string typed = plain_text(text);
  std::vector<Reading> found;
  const auto add = [&](Layout layout, const Fields& written) {
    Reading reading{std::move(layout), {}};
    for (std::string_view name : written) {
      // Like a cell, a name may end in a separator that is not the table's.
      if (reading.layout.style == Style::delimited) name = name.substr(0, name.find_last_not_of(" ,;") + 1);
      reading.names.emplace_back(unwrapped(unwrapped(without_quotes(plain_text(name)), "**"), "**"));
    }
    reading.layout.fields = written.size();
    if (resolve({reading.names.begin(), reading.names.end()}, reading.layout))
      found.push_back(std::move(reading));
  };
  const Layout markdown{.style = Style::markdown}, framed{.style = Style::markdown, .framed = true};
  if (const std::string_view line = without_blanks(typed); line.starts_with('|')) {
    add(framed, cells(typed, framed));
    if (!line.ends_with('|')) add(markdown, cells(typed, markdown));  // the first name is empty
    return found;
  }
  bool separated = false;
  for (const char separator : kSeparators) {
    const Layout layout{.style = Style::delimited, .separator = separator};
    const Fields names = cells(typed, layout);
    if (names.size() > 1 && find_outside(typed, separator) != typed.npos) separated = true;
    if (names.size() > 1 && may_separate(typed, separator)) add(layout, names);
  }
  if (separated) return found;
  if (has_any(typed, "|")) add(markdown, cells(typed, markdown));
  for (const auto& [layout, names] : spaced_readings(text)) add(layout, names);
  return found;
}

bool TableShape::has_names(std::string_view line) const { return !readings(line).empty(); }

bool TableShape::has_keys(std::string_view line) const {
  const std::string text = plain_text(line);
  Fields keys, values;
  Layout layout;
  cut_pairs(text, keys, values);
  return !keys.empty() && resolve(keys, layout);
}

// None if the row cannot be cut so.
Fields TableShape::cells(std::string_view row, const Layout& layout) const {
  Fields found;
  try {
    if (layout.style == Style::delimited) cut_delimited(row, layout.separator, found);
    if (layout.style == Style::markdown) cut_markdown(row, layout, found);
    if (layout.style != Style::spaced) return found;
    row = before_comment(row);
    row = row.substr(0, row.find_last_not_of(" \t,;") + 1);
    if (cut_at_gutters(row, found); found.size() == layout.fields) return found;
    found.clear(), cut_words(row, options_.notation, found);
  } catch (const InputError&) {
    found.clear();
  }
  return found;
}

Layout TableShape::decide(const TableHead& head) {
  if (std::optional<Layout> layout = head.header.empty() ? std::nullopt : under_header(head)) {
    layout->header_line = head.header_line;
    if (layout->index && (std::ranges::count(layout->columns, 0) > 0 || layout->width_column == 0))
      throw InputError("field 1 is the index of the rows; number the columns from 2, or give their names");
    return *layout;
  }
  Layout layout;
  if (!named_) return resolve({}, layout), without_header(head, layout);
  layout.style = Style::keys, layout.keys = options_.columns;
  for (std::size_t k = 0; k < layout.keys.size(); ++k) layout.columns.push_back(k);
  if (options_.width_column.empty()) return layout;
  if (layout.keys.empty())
    throw InputError("--width-column names a key; name that of the polynomial with --column");
  layout.width_column = layout.keys.size();
  layout.keys.push_back(options_.width_column);
  return layout;
}

// Nothing if the line above is only a title.
std::optional<Layout> TableShape::under_header(const TableHead& head) {
  // A # among the names starts a comment if the names before it cover the row.
  if (const std::string_view bare = before_comment(head.header);
      named_ && bare.size() < head.header.size() && !is_empty_line(before_comment(head.row))) {
    Fields words;
    cut_words(before_comment(head.row), options_.notation, words);
    for (const Reading& reading : readings(bare))
      if (reading.layout.style == Style::spaced && reading.layout.fields == words.size())
        return under_header({std::string(bare), head.header_line, head.row, head.second_row});
  }
  const std::vector<Reading> all = readings(head.header);
  std::optional<Layout> best;
  for (const Reading& reading : all) {
    std::optional<Layout> layout = fitted(head, reading);
    if (layout && (!best || cuts_better(head.row, *layout, *best))) best = std::move(layout);
  }
  if (best) return best;
  for (const Reading& reading : all)
    if (auto layout = is_hash_comment(head.header) ? std::nullopt : with_unnamed_index(head, reading))
      return layout;
  if (all.empty()) return std::nullopt;
  const Reading& first = all.front();
  Layout layout = first.layout;
  const bool separated =
      layout.style != Style::spaced && (head.row.empty() || cells(plain_text(head.row), layout).size() > 1);
  if (separated && layout.style == Style::delimited && layout.separator != '\t' && first.names[0].empty() &&
      layout.fields >= layout.reach())
    return settled(head, first);
  if (!named_) return std::nullopt;

  // The names give the places, though the first row has more or fewer fields, or another separator.
  Layout loose = without_header(head, {.columns = layout.columns, .width_column = layout.width_column});
  layout.ragged = cells(head.row, layout).size() > layout.fields;
  // Under one name and a trailing comma, the commas of a row are those of its list.
  if (layout.ragged && layout.separator == ',' && is_exponent_list(options_.notation) && layout.fields == 2 &&
      first.names[1].empty() && reader_.reads(head.row, loose))
    return loose;
  if (layout.style == Style::spaced)
    return std::ranges::any_of(kSeparators,
                               [&](char c) { return find_outside(head.row, c) != head.row.npos; }) &&
                   reader_.reads(head.row, loose)
               ? loose
               : all.back().layout;
  return separated || reader_.reads(head.row, layout) ? layout : loose;
}

// The layout in which the row has as many fields as the header.
std::optional<Layout> TableShape::fitted(const TableHead& head, const Reading& reading) {
  const Layout& layout = reading.layout;
  if (layout.style == Style::spaced) return fitted_spaced(head, reading);
  const std::string typed = plain_text(head.row);
  Fields typed_cells;
  if (layout.style == Style::delimited) cut(typed, layout.separator, layout.separator, typed_cells);
  const bool fits =
      cells(layout.style == Style::markdown ? typed : head.row, layout).size() == layout.fields ||
      typed_cells.size() == layout.fields;
  if (!fits || layout.reach() > layout.fields ||
      (layout.style == Style::delimited && !may_separate(typed, layout.separator) &&
       !reader_.reads(head.row, layout)))
    return std::nullopt;
  return settled(head, reading);
}

// R leaves the column of row names out of the header.
std::optional<Layout> TableShape::with_unnamed_index(const TableHead& head, const Reading& reading) {
  std::vector<Layout> styles{reading.layout};
  if (reading.layout.fields == 1)
    for (const char separator : kSeparators)
      styles.push_back(restyled(reading.layout, Style::delimited, separator));
  for (const Layout& layout : styles) {
    Layout shifted = indexed(layout);
    const Fields row = cells(head.row, shifted);
    if (layout.style == Style::markdown || row.size() != shifted.fields || row.back().empty()) continue;
    const bool quoted = row[0].starts_with('"') && without_blanks(head.header).starts_with('"');
    // One quoted word could be a title above quoted operands.
    if ((quoted && (layout.fields > 1 || named_ || row[0] == "\"1\"" || !row[1].starts_with('"') ||
                    !reader_.operands().fault({row[0]}).empty())) ||
        (row[0].ends_with(",]") && is_bracketed_number(row[0])))
      return shifted;
    if ((options_.selects() ? !named_ : layout.fields == 1) || !reader_.reads(head.row, shifted)) continue;
    if (!named_ &&
        !std::ranges::all_of(reading.names, [&](auto& name) { return is_label(name, options_.notation); }))
      continue;
    if (!has_any(head.row, "\"[") &&
        (layout.style == Style::spaced ? is_coefficient_list(options_.notation)
                                       : layout.separator == ',' && is_list(options_.notation)))
      continue;

    bool counts = row[0] == "0" || row[0] == "1", regular = true;
    if (const std::string second = counts || named_ ? head.second_row() : std::string(); !second.empty()) {
      const Fields next = cells(second, shifted);
      regular = next.size() == row.size();
      counts = counts && regular && next[0] == (row[0] == "0" ? "1" : "2");
    }
    const bool separated = layout.style == Style::delimited && layout.fields > 1;
    Layout ragged = layout;
    ragged.ragged = true;
    const bool reads_as_is = reader_.reads(head.row, ragged);
    const bool blank_name =
        named_ && head.header.starts_with(' ') && !head.row.starts_with(' ') && is_digits(row[0]);
    if ((counts && (separated || blank_name)) || ((counts || separated) && regular && named_ && !reads_as_is))
      return shifted;
    if (counts || blank_name || (separated && named_))
      throw InputError(
          "the row has one field more than the header, so its first may be a row index; give --column "
          "numbers");
  }
  return std::nullopt;
}

bool TableShape::may_lack_index_name(const TableHead& head) const {
  if ((options_.selects() && !named_) || is_hash_comment(head.header) || options_.notation == Notation::sobol)
    return false;
  if (is_list(options_.notation) && !has_any(head.row, "\t[\"")) return false;
  const auto lacks = [&](const Reading& reading) {
    const Layout shifted = indexed(reading.layout);
    Fields row = cells(head.row, shifted);
    if (reading.names.size() == 1 && row.size() == 1) row.clear(), cut(head.row, ',', ';', row);
    const std::string name = lower_case(reading.names[0]);
    return row.size() == shifted.fields && is_digits(without_quotes(row[0])) &&
           (named_ ? reading.names.size() == 1
                   : reading.names.size() > 1 || has_any(head.header.substr(0, 1), " \"") || name == "poly" ||
                         name == "f");
  };
  return std::ranges::any_of(readings(head.header), lacks);
}

// With one more field in front, which moves the columns that were given by name.
Layout TableShape::indexed(Layout layout) const {
  layout.index = true, ++layout.fields;
  for (std::size_t k = 0; k < layout.columns.size(); ++k)
    layout.columns[k] += is_digits(options_.columns[k]) ? 0 : 1;
  if (layout.width_column && !is_digits(options_.width_column)) ++*layout.width_column;
  return layout;
}

// The header fits the row. What do its names say?
Layout TableShape::settled(const TableHead& head, const Reading& reading) {
  Layout layout = reading.layout;
  const Fields names(reading.names.begin(), reading.names.end());
  // A title may be indented with a tab.
  layout.index = names.size() > 1 && names_index(names[0]) &&
                 (layout.separator != '\t' ||
                  (!head.row.starts_with('\t') &&
                   !holds_polynomial(head.row.substr(0, head.row.find('\t')), options_.notation)));
  if (layout.index && !names[0].empty() && std::ranges::count(layout.columns, 0) > 0) layout.index = false;
  const bool labels =
      std::ranges::none_of(names, [](std::string_view name) { return is_digits(name.substr(0, 1)); });
  if (layout.columns.empty() && names.size() > 1 && labels) refuse_parameters(names, layout);
  if (options_.selects() || layout.index || layout.style == Style::markdown) return layout;
  return labels && parts_operands(head.row, layout) ? layout : Layout();
}

void TableShape::refuse_parameters(const Fields& names, const Layout& layout) const {
  if (options_.notation == Notation::sobol) return;
  std::size_t operand = 0;
  for (std::size_t k = layout.index ? 1 : 0; k < names.size(); ++k)
    if (k != layout.width_column && operand_kind(options_, operand++) == OperandKind::polynomial &&
        names_parameter(names[k]))
      throw InputError("the field " + excerpt(names[k]) +
                       " holds no polynomial, by its name; choose fields with --column" +
                       (needs_width(options_.notation) && !layout.width_column ? " and --width-column" : ""));
}

}  // namespace polybatch
