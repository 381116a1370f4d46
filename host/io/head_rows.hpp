// Looks at the rows at the head of a file before its layout is known.
#pragma once
#include "host/io/line_joiner.hpp"
#include "host/io/line_reader.hpp"

namespace polybatch {

class HeadRows {
 public:
  HeadRows(LineReader& lines, const InputOptions& options) : lines_(lines), options_(options) {}

  /// The row that starts `offset` bytes ahead, with its lines joined as LineJoiner does. Nothing at the end,
  /// and an empty text for a row too long to be a title.
  struct Row {
    std::string text;
    bool too_long = false;
  };
  std::optional<Row> peek(std::size_t offset = 0);
  /// Up to `count` rows after the one that peek() gives, but for empty ones and comments. Unless it is to
  /// wait, only those that have arrived.
  std::vector<std::string> following(std::size_t count, bool wait);
  void skip(std::string_view row);

  /// Whether the row is empty or a comment, whatever the layout.
  bool is_blank(std::string_view row) const;

 private:
  LineReader& lines_;
  const InputOptions& options_;
};

}  // namespace polybatch
