// Finds the operands of a row by the layout of its file, and leaves them unread.
#pragma once
#include <deque>

#include "host/io/items.hpp"
#include "host/io/layout.hpp"
#include "host/io/operands.hpp"

namespace polybatch {

/// Serves one thread. Its fields are plain text without quotes, valid until the next row.
class RowReader {
 public:
  explicit RowReader(const InputOptions& options)
      : options_(options), splitter_(options.notation), item_splitter_(options), operands_(options) {}

  /// Returns how many records the row holds: none for a comment, and several only under --split. Throws
  /// InputError.
  std::size_t read(std::string_view row, const Layout& layout);
  /// The operands of one of them, valid until the next call. Throws InputError.
  const Fields& record(std::size_t index);
  /// Set up for the last row.
  OperandReader& operands() { return operands_; }

  Doubts doubts() const { return doubts_; }
  /// Whether the last row was cut at its spaces.
  bool by_spaces() const { return by_spaces_; }
  /// Whether the row holds a record, and its first can be read.
  bool reads(std::string_view row, const Layout& layout);

 private:
  // Each of these three fills cells_, or leaves it empty for a row that holds nothing.
  void cut_line(std::string_view line, const Layout& layout);
  void cut_code(std::string_view line, const Layout& layout);
  void cut_row(std::string_view row, const Layout& layout);

  void cut_delimited_row(std::string_view row, const Layout& layout);
  void cut_spaced_row(std::string_view text, std::string_view row, const Layout& layout);
  void cut_keyed_row(std::string_view row, const Layout& layout);
  void check_comment(std::string_view row, const Layout& layout);
  void respell(const Labelled& declaration, bool code, const Layout& layout);
  void choose(const Layout& layout);
  void join_numbers(const Layout& layout);
  void pair_up(Fields& fields);
  std::string_view content(std::string_view cell, const Layout& layout);
  std::string_view plain(std::string_view text);
  std::string_view uncommented(std::string_view text, bool selecting, bool assembler = false);
  std::string_view keep(std::string text) { return kept_.emplace_back(std::move(text)); }

  const InputOptions& options_;
  FieldSplitter splitter_;
  ItemSplitter item_splitter_;
  OperandReader operands_;
  Fields cells_, spare_, fields_, items_;
  std::deque<std::string> kept_;  // text that is no part of the row
  Doubts doubts_;
  bool by_spaces_ = false;
};

}  // namespace polybatch
