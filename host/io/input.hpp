// The inputs of a command, one after another, as a stream of chunks.
#pragma once
#include <deque>

#include "host/io/array_reader.hpp"
#include "host/io/line_reader.hpp"

namespace polybatch {

class Input {
 public:
  /// Checks that every file can be read. The options must outlive this object, and so must it its chunks.
  explicit Input(const InputOptions& options);

  /// Returns false at the end. One call at a time.
  bool next(Chunk& chunk, const ChunkLimits& limits);
  /// From any thread: ends a next() that waits for a pipe or a terminal.
  void cancel() { cancelled_ = true; }

  /// How much of the input has been read, from 0 to 1, or -1 if its size is not known.
  double fraction() const;
  /// A line for each input so far, on how it is read.
  std::vector<std::string> layouts() const;

 private:
  void take_inline(Chunk& chunk);
  void open(std::string_view path);
  bool read_array(Chunk& chunk, const ChunkLimits& limits);

  const InputOptions& options_;
  Notes notes_;
  std::vector<std::string_view> paths_;
  std::size_t opened_ = 0;
  bool inline_taken_ = false;
  std::atomic<bool> cancelled_ = false;
  std::deque<Source> sources_;
  std::optional<ByteStream> stream_;
  std::optional<LineReader> lines_;
  std::optional<ArrayReader> array_;
  std::optional<std::uint64_t> total_bytes_ = 0;
  std::uint64_t earlier_bytes_ = 0;
};

/// Throws unless the path is "-" or can be read: an InputError if there is no such file, else a RunError.
void require_readable(const std::string& path);

}  // namespace polybatch
