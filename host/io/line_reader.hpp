// Cuts a stream into chunks of whole lines. UTF-16 becomes UTF-8, and every line end becomes '\n'.
#pragma once
#include "host/io/byte_stream.hpp"
#include "host/io/chunk.hpp"

namespace polybatch {

class LineReader {
 public:
  /// Throws InputError if the stream is not text.
  explicit LineReader(ByteStream& stream);

  /// The line that starts `offset` bytes ahead, valid until the next call. Nothing at the end, and for a
  /// line past the limit.
  std::optional<std::string_view> peek(std::size_t offset = 0);
  /// Drops the line that peek() returned.
  void skip(std::string_view line) { start_ += line.size() + 1, ++line_; }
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
  Buffer held_;  // decoded; what follows start_ is not yet handed out
  std::size_t start_ = 0;
  std::uint64_t line_ = 1;
  bool after_cr_ = false, line_open_ = false, in_overlong_line_ = false;
};

}  // namespace polybatch
