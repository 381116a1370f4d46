// Turns chunks into batches of records.
#pragma once
#include "host/io/chunk.hpp"
#include "host/io/column_scanner.hpp"
#include "host/io/parsed_records.hpp"
#include "host/io/row_reader.hpp"
#include "host/notation/hex_rows.hpp"

namespace polybatch {

/// Serves one thread.
class RecordParser {
 public:
  explicit RecordParser(const InputOptions& options);

  /// Replaces the batch with the chunk's next records. It stops early once they take `max_words`, and at a
  /// bad record unless it is to keep going.
  void parse(Chunk& chunk, std::size_t max_words, bool keep_going, ParsedRecords& batch);

  /// Takes the next record of a text chunk, and returns its operands unread; none for a row that holds no
  /// record. Throws InputError.
  const Fields& take_fields(Chunk& chunk);
  /// Closes the record of the last fields, or throws InputError.
  Doubts read_fields(const Fields& fields, Records& records);
  /// Throws InputError unless a record may have this many operands.
  void check_count(std::size_t operands) const;

 private:
  void scan_lines(Chunk& chunk, std::size_t max_words, Records& records);
  const char* scan_line(const char* text, PolyList& polys, HexRows& shape);
  std::size_t scan_alike(const char*& text, HexRows shape, std::size_t max_words, PolyList& polys) const;
  void scan_rows(Chunk& chunk, std::size_t max_words, Records& records);
  void scan_elements(Chunk& chunk, std::size_t max_words, Records& records);
  void parse_row(Chunk& chunk, ParsedRecords& batch);

  const InputOptions& options_;
  Scanner scanner_, integer_scanner_;
  ColumnScanner columns_;
  ElementReader elements_;
  RowReader reader_;
  bool spaces_separate_;

  // The row that reader_ holds, while some of its records are still to be taken.
  struct OpenRow {
    const Source* source = nullptr;
    std::uint64_t line = 0;
    std::string_view text = {};
    std::size_t records = 0;
  } open_;
};

}  // namespace polybatch
