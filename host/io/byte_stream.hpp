// The bytes of a file, a pipe or a terminal, with a look ahead and a wait that can be called off.
#pragma once
#include <atomic>

#include "host/io/file.hpp"

namespace polybatch {

class ByteStream {
 public:
  /// Once `cancelled` is set, the stream ends.
  ByteStream(File file, const std::atomic<bool>& cancelled);

  /// Waits for at least one byte; 0 at the end.
  std::size_t read(char* to, std::size_t size);
  /// Less than `size` only at the end.
  std::size_t read_fully(char* to, std::size_t size);
  /// What read() will give next. Waits until that is `size` bytes, a whole line, or all there is.
  std::string_view peek(std::size_t size);
  /// Whether read() would return after a moment at most.
  bool ready() const;

  std::uint64_t position() const { return position_; }
  /// How many bytes are still to come, if that is known.
  std::optional<std::uint64_t> remaining() const;

 private:
  std::size_t read_file(char* to, std::size_t size);
  bool wait(int milliseconds) const;

  File file_;
  const std::atomic<bool>& cancelled_;
  bool regular_, ended_ = false;
  std::string ahead_;
  std::uint64_t position_ = 0;
};

}  // namespace polybatch
