// How the rows of one file are laid out. The head of the file decides it, and every row is read by it.
#pragma once
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace polybatch {

enum class Style {
  records,    // no table: any separator, and the comments and declarations of source code
  delimited,  // CSV after RFC 4180, with any one separator
  spaced,     // columns under a header, as data frames and matrices are printed
  markdown,
  keys  // width=16 poly=0x1021
};

/// Where a name stands in its header, in characters.
struct Span {
  std::size_t start, end;
};

/// The end of its name at which each value stands.
enum class Alignment { none, left, right };

struct Layout {
  /// From 0, a row index included. Empty: every field but the index and the width.
  std::vector<std::size_t> columns;
  std::optional<std::size_t> width_column;

  Style style = Style::records;
  char separator = 0;             // of a delimited table
  std::size_t fields = 0;         // in a row of a table, a row index included
  std::uint64_t header_line = 0;  // 0 without a header
  bool ragged = false;            // whether a row may have more fields, which then earns a note
  bool index = false;             // whether the first field numbers or names the rows
  bool framed = false;            // whether the rows of a Markdown table start with a bar

  // Of a spaced table.
  std::vector<Span> names;
  Alignment alignment = Alignment::none;
  bool quoted = false;

  /// Under Style::keys, where `columns` and `width_column` are places in this list unless it is empty.
  std::vector<std::string> keys;

  bool assembler = false;        // ';' starts a comment
  bool indented = false;         // a tab at the start of a row does not end an empty field
  bool raised = false;           // exponents stand on the line above
  bool continued = false;        // a backslash may continue an expression
  bool nested = false;           // lists stand in a list, so a line break inside one only wraps it
  std::size_t hex_digits = 0;    // the length of the first operand, if that is hex with no 0x
  std::uint64_t wordy_line = 0;  // a first record that would be a title if it held no polynomial

  bool selects() const { return !columns.empty() || width_column.has_value(); }
  /// How many fields a row must have.
  std::size_t reach() const;
};

/// For --stats.
std::string describe(const Layout& layout);

}  // namespace polybatch
