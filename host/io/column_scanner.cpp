#include "host/io/column_scanner.hpp"

#include "host/io/operands.hpp"

namespace polybatch {
namespace {

constexpr std::size_t kMostCells = 1 << 12;
// What a character may be in a word: an end of it, or only inside it.
constexpr unsigned char kAnywhere = 1, kInside = 2;

// The first of these characters, or the end of the line or of a joined one.
[[gnu::always_inline]] inline const char* find_either(const char* text, unsigned char one,
                                                      unsigned char other) {
  for (unsigned run = 16; run == 16; text += run) {
    const auto c = digits::load<digits::Bytes>(text);
    run = digits::leading((c != one) & (c != other) & (c != '\n') & (c != '\r'));
  }
  return text;
}

}  // namespace

ColumnScanner::ColumnScanner(const InputOptions& options)
    : options_(options),
      scanner_(options.field, options.notation, options.width),
      integer_scanner_(Field(), Notation::integer, 0) {
  for (char c = '0'; c <= 'z'; ++c)
    if (digits::is_letter(c) || digits::is_decimal(c)) in_word_[c] = kAnywhere;
  for (const char c : std::string_view(is_exponent_list(options.notation) ? "_.+-^*/," : "_.+-^*/"))
    in_word_[c] = kInside;
}

std::size_t ColumnScanner::start(const Layout& layout) {
  layout_ = &layout;
  columns_ = layout.columns;
  const bool words = layout.style == Style::records || layout.style == Style::spaced;
  const std::size_t cells = layout.style == Style::records ? layout.reach() : layout.fields;
  if (layout.style == Style::keys || cells > kMostCells || cells < layout.reach() ||
      options_.notation == Notation::sobol || (words && is_coefficient_list(options_.notation)) ||
      (columns_.empty() && (layout.style == Style::records || is_list(options_.notation))))
    return 0;
  for (std::size_t k = layout.index ? 1 : 0; layout.columns.empty() && k < cells; ++k)
    if (k != layout.width_column) columns_.push_back(k);
  cells_.resize(cells);
  return columns_.size() >= options_.min_operands && columns_.size() <= options_.max_operands
             ? columns_.size()
             : 0;
}

const char* ColumnScanner::find_delimited(const char* text) {
  const char separator = layout_->separator;
  const char lead = *skip_spaces(text);
  if (lead == '#' || lead == '\xef' || lead == '\t') return nullptr;  // perhaps a comment
  for (Cell *cell = cells_.data(), *const last = &cells_.back();; ++cell, ++text) {
    cell->begin = text = skip_spaces(text);
    if (*text == '"') {
      cell->begin = text + 1;
      do {
        text = find_either(text + 1, '"', '"');
        if (*text++ != '"') return nullptr;
      } while (*text == '"');
      cell->end = text - 1;
      text = skip_spaces(text);
    } else {
      cell->end = text = find_either(text, separator, '"');
    }
    if (cell == last) return *text == '\n' ? text : nullptr;
    if (*text != separator) return nullptr;
  }
}

const char* ColumnScanner::find_barred(const char* text) {
  if (*text != '|') return nullptr;
  for (Cell& cell : cells_) {
    cell.begin = skip_spaces(text + 1);
    cell.end = text = find_either(cell.begin, '|', '\\');
    // A character that is not ASCII may be another form of the bar.
    if (*text != '|' || std::any_of(cell.begin, cell.end, [](char c) { return (c & 0x80) != 0; }))
      return nullptr;
  }
  text = skip_spaces(text + 1);
  return *text == '\n' ? text : nullptr;
}

const char* ColumnScanner::find_words(const char* text) {
  const auto kind = [&](char c) { return in_word_[static_cast<unsigned char>(c)]; };
  const char* const row = text;
  std::size_t count = 0;
  for (text = skip_spaces(text); *text != '\n'; text = skip_spaces(text), ++count) {
    const char* const begin = text;
    if (kind(*text) != kAnywhere) return nullptr;
    while (kind(*++text) != 0) continue;
    if (kind(text[-1]) != kAnywhere) return nullptr;
    if (count < cells_.size()) cells_[count] = {begin, text};
  }
  if (layout_->style == Style::records) return count >= cells_.size() ? text : nullptr;
  return count == cells_.size() && fills_columns(row) ? text : nullptr;
}

// As many words as columns may still be two in one cell and none in another.
bool ColumnScanner::fills_columns(const char* row) const {
  if (layout_->alignment == Alignment::none) return true;
  const std::size_t first = layout_->index ? 1 : 0;
  bool flush = true;
  for (std::size_t k = first; k < cells_.size(); ++k) {
    const Span name = layout_->names[k - first];
    flush &= layout_->alignment == Alignment::right ? std::cmp_equal(cells_[k].end - row, name.end)
                                                    : std::cmp_equal(cells_[k].begin - row, name.start);
  }
  if (flush) return true;
  const std::string_view words(row, cells_.back().end);
  return *row != ' ' && words.size() > layout_->names.back().start && words.find("  ") == words.npos;
}

const char* ColumnScanner::scan(const char* text, PolyList& polys) {
  const Style style = layout_->style;
  text = style == Style::delimited  ? find_delimited(text)
         : style == Style::markdown ? find_barred(text)
                                    : find_words(text);
  if (text == nullptr) return nullptr;
  const auto fills = [](const char* end, const Cell& cell) {
    return end != nullptr && end <= cell.end && skip_spaces(end) >= cell.end;
  };
  if (layout_->width_column) {
    const Cell& cell = cells_[*layout_->width_column];
    Word width = 0;
    if (!fills(digits::read_decimal(cell.begin, width), cell) || width - 1 >= kMaxDegree) return nullptr;
    scanner_.set_width(static_cast<int>(width));
  }
  const std::size_t limit = polys.words() + kMaxRecordWords;
  for (std::size_t k = 0; k < columns_.size(); ++k) {
    const Cell& cell = cells_[columns_[k]];
    Scanner& scanner = operand_kind(options_, k) == OperandKind::integer ? integer_scanner_ : scanner_;
    if (!fills(scanner.scan(cell.begin, polys), cell) || polys.words() > limit) return nullptr;
  }
  return text + 1;
}

}  // namespace polybatch
