// The one place where a layout is decided: from the first row, and the line above it that may be its header.
#pragma once
#include <functional>

#include "host/io/row_reader.hpp"

namespace polybatch {

struct TableHead {
  std::string header;  // empty for none
  std::uint64_t header_line = 0;
  std::string row;  // empty if there is none, or it is too long to look at
  /// The row after that, or nothing. It may wait for input, so it is asked for only where it settles a doubt.
  std::function<std::string()> second_row = [] { return std::string(); };
};

/// Serves one thread.
class TableShape {
 public:
  explicit TableShape(const InputOptions& options);

  /// Whether any column is given by name.
  bool named() const { return named_; }
  /// Whether the line has every name, as a header or as keys. These throw InputError if it has one twice.
  bool has_names(std::string_view line) const;
  bool has_keys(std::string_view line) const;

  /// The layout if `head.row` is the first record. Throws InputError where that would be a guess.
  Layout decide(const TableHead& head);
  /// Whether a line that was taken for a title has a name for each field but the first, which is a number.
  bool may_lack_index_name(const TableHead& head) const;

 private:
  /// One way to cut a header: the layout that it implies, without an index, and the names.
  struct Reading {
    Layout layout;
    std::vector<std::string> names;
  };

  static constexpr char kSeparators[] = {'\t', ';', ','};

  /// Not if each stands inside brackets that close.
  static bool may_separate(std::string_view text, char separator);
  static Layout restyled(Layout layout, Style style, char separator = 0);

  std::vector<Reading> readings(std::string_view header) const;
  bool resolve(const Fields& names, Layout& layout) const;
  Fields cells(std::string_view row, const Layout& layout) const;
  std::optional<Layout> under_header(const TableHead& head);
  std::optional<Layout> fitted(const TableHead& head, const Reading& reading);
  std::optional<Layout> with_unnamed_index(const TableHead& head, const Reading& reading);
  Layout settled(const TableHead& head, const Reading& reading);
  Layout indexed(Layout layout) const;
  void refuse_parameters(const Fields& names, const Layout& layout) const;

  // In headless_tables.cpp.
  Layout without_header(const TableHead& head, Layout layout);

  // In printed_tables.cpp.
  static std::vector<std::pair<Layout, Fields>> spaced_readings(std::string_view header);
  bool cuts_better(std::string_view row, const Layout& fine, const Layout& coarse);
  std::optional<Layout> fitted_spaced(const TableHead& head, Reading reading);
  std::optional<Layout> as_frame(const TableHead& head, const Layout& layout);
  bool starts_with_index(const TableHead& head, const Layout& frame, const Fields& row) const;
  bool parts_operands(std::string_view row, const Layout& layout);

  const InputOptions& options_;
  RowReader reader_;
  bool named_;
};

}  // namespace polybatch
