// The fast way through a table: a row as programs write it, in one pass from the buffer into the batch. It
// gives up on anything else, and RowReader then finds the same cells for whatever both accept.
#pragma once
#include <array>

#include "host/io/input_options.hpp"
#include "host/io/layout.hpp"
#include "host/notation/scanner.hpp"

namespace polybatch {

/// Serves one thread.
class ColumnScanner {
 public:
  explicit ColumnScanner(const InputOptions& options);

  /// Prepares for rows of this layout, and returns the operands of each, or 0 if none can be taken.
  std::size_t start(const Layout& layout);
  /// Appends the operands and returns the start of the next row, or returns null and may leave some behind.
  /// The text is padded as a Chunk's is.
  const char* scan(const char* text, PolyList& polys);
  /// Whether a coefficient has been reduced mod p since the last call.
  bool take_reduced() { return scanner_.take_reduced(); }

 private:
  struct Cell {
    const char *begin, *end;
  };

  // Each fills cells_, and returns the end of the row or null.
  const char* find_delimited(const char* text);
  const char* find_barred(const char* text);
  const char* find_words(const char* text);
  bool fills_columns(const char* row) const;

  const InputOptions& options_;
  Scanner scanner_, integer_scanner_;
  const Layout* layout_ = nullptr;
  std::vector<std::size_t> columns_;
  std::vector<Cell> cells_;
  std::array<unsigned char, 256> in_word_{};
};

}  // namespace polybatch
