// Turns chunks into batches of records.
#pragma once
#include "host/io/fields.hpp"
#include "host/io/parsed_records.hpp"
#include "host/notation/hex_rows.hpp"
#include "host/notation/parser.hpp"

namespace polybatch {

/// Serves one thread.
class RecordParser {
 public:
  explicit RecordParser(const InputOptions& options);

  /// Replaces the batch with the chunk's next records. It stops early once they take `max_words`, and at a
  /// bad record unless it is to keep going.
  void parse(Chunk& chunk, std::size_t max_words, bool keep_going, ParsedRecords& batch);

  /// Takes the next line of a text chunk, and returns its operands unread. Throws InputError.
  const Fields& take_fields(Chunk& chunk);
  /// Throws InputError unless a record may have this many operands.
  void check_count(std::size_t operands) const;

 private:
  void scan_lines(Chunk& chunk, std::size_t max_words, Records& records);
  const char* scan_line(const char* text, PolyList& polys, HexRows& shape);
  std::size_t scan_alike(const char*& text, HexRows shape, std::size_t max_words, PolyList& polys) const;
  void parse_line(Chunk& chunk, Records& records);

  const InputOptions& options_;
  Scanner scanner_, integer_scanner_;
  Parser parser_;
  FieldSplitter splitter_;
  bool spaces_separate_;
};

}  // namespace polybatch
