// Cuts a .npy stream into chunks of whole records.
#pragma once
#include "host/io/byte_stream.hpp"
#include "host/io/chunk.hpp"

namespace polybatch {

/// Its InputErrors do not name the file.
class ArrayReader {
 public:
  /// Reads the header into the source, and checks it against the options.
  ArrayReader(ByteStream& stream, const InputOptions& options, Source& source);

  /// Returns false at the end.
  bool read(Chunk& chunk, const ChunkLimits& limits);

 private:
  ByteStream& stream_;
  const Source& source_;
  std::uint64_t records_ = 0;  // read so far
};

}  // namespace polybatch
