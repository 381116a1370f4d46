// Cuts a stream into chunks of whole lines. UTF-16 becomes UTF-8, and every line end becomes '\n'.
#pragma once
#include "host/io/byte_stream.hpp"
#include "host/io/chunk.hpp"
#include "host/io/line_joiner.hpp"

namespace polybatch {

class LineReader {
 public:
  /// Throws InputError if the stream is not text.
  explicit LineReader(ByteStream& stream);

  /// The line that starts `offset` bytes ahead, valid until the next call. Nothing at the end, and for a
  /// line past the limit.
  std::optional<std::string_view> peek(std::size_t offset = 0);
  /// Whether peek() would answer without waiting for a line to be begun.
  bool holds_line(std::size_t offset) {
    return held().find('\n', offset) != std::string_view::npos || stream_.ready();
  }
  /// After peek() has given nothing: whether that was for the end.
  bool ended_before(std::size_t offset) const { return held().size() <= offset; }
  /// Drops a line that peek() returned, or several with a CR between them.
  void skip(std::string_view row) { start_ += row.size() + 1, line_ += 1 + std::ranges::count(row, '\r'); }
  /// From the next line on, a line is a whole row.
  void join_rows(const LineJoiner& joiner);
  /// The number of the next line.
  std::uint64_t line() const { return line_; }

  /// Returns false at the end. It does not wait to fill a chunk that already has a line.
  bool read(Chunk& chunk, const ChunkLimits& limits);

 private:
  enum class Encoding { bytes, utf16_little, utf16_big };

  std::string_view held() const { return held_.view().substr(start_); }
  bool fill(Buffer& text, std::size_t bytes);
  bool decode_utf16(Buffer& text, std::size_t bytes);
  void unify_line_ends(Buffer& text, std::size_t from);
  void drop_rest_of_line();

  ByteStream& stream_;
  Encoding encoding_ = Encoding::bytes;
  std::string undecoded_;
  LineJoiner joiner_;
  Buffer held_;  // decoded; what follows start_ is not yet handed out
  std::size_t start_ = 0;
  std::uint64_t line_ = 1;
  bool after_cr_ = false, line_open_ = false, in_overlong_line_ = false;
};

}  // namespace polybatch
