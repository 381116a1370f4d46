// Chooses how much input makes a chunk, from what the last chunk cost. No output depends on the choice.
#pragma once
#include <mutex>

#include "host/io/chunk.hpp"

namespace polybatch {

/// The most that one thread or slot may hold, so that all of them together stay well under 256 MiB.
struct MemoryShare {
  /// With `gpu_words`, it is for batches of so many words instead, if that is more.
  explicit MemoryShare(unsigned threads, std::size_t gpu_words = 0);
  std::size_t input_bytes, output_bytes, words;
};

/// Fewer threads than were asked for, if records of this many words would not fit side by side.
unsigned threads_for_records(unsigned threads, std::size_t record_words);

struct ChunkCost {
  std::size_t lines = 0, input_bytes = 0, output_bytes = 0, words = 0;
  double seconds = 0;
};

/// Thread-safe.
class ChunkSizer {
 public:
  void observe(const ChunkCost& cost);
  /// For a GPU, a chunk fills its share, or as much of it as takes `gpu_seconds` if that is not 0.
  ChunkLimits limits(const MemoryShare& share, bool gpu, double gpu_seconds);

 private:
  std::mutex mutex_;
  ChunkCost last_;
};

}  // namespace polybatch
