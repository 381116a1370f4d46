#include "host/pipeline/chunk_sizer.hpp"

#include <algorithm>

namespace polybatch {
namespace {

constexpr std::size_t kBudget = 144 << 20;
// A chunk of this much input and output stays in the second-level cache from the read to the write.
constexpr double kCachedBytes = 384 << 10;
// Kernels want this many records of one size, even if they leave the cache, or take up to kLongSeconds.
constexpr double kFullLanes = 1024;
// Short chunks keep every thread busy to the end of a small file.
constexpr double kShortSeconds = 0.02, kLongSeconds = 1;
// The first lines say little about the rest, so chunks grow by steps.
constexpr double kGrowth = 16;

}  // namespace

// A thread has two slots, each with input and output, and one batch with its results and scratch.
MemoryShare::MemoryShare(unsigned threads, std::size_t gpu_words)
    : input_bytes(std::clamp<std::size_t>(kBudget / threads / 12, 4 << 10, 6 << 20)),
      output_bytes(input_bytes),
      words(input_bytes / sizeof(Word)) {
  // Hexadecimal takes a little over twice the bytes of the words.
  words = std::max(words, gpu_words);
  input_bytes = std::max(input_bytes, gpu_words * sizeof(Word) * 9 / 4);
  output_bytes = std::max(output_bytes, gpu_words * sizeof(Word) * 3 / 2);
}

unsigned threads_for_records(unsigned threads, std::size_t record_words) {
  const std::size_t fitting = kBudget / (4 * sizeof(Word) * std::max<std::size_t>(record_words, 1));
  return static_cast<unsigned>(std::min<std::size_t>(threads, std::max<std::size_t>(fitting, 2)));
}

void ChunkSizer::observe(const ChunkCost& cost) {
  const std::lock_guard lock(mutex_);
  last_ = cost;
}

ChunkLimits ChunkSizer::limits(const MemoryShare& share, bool gpu, double gpu_seconds) {
  const std::lock_guard lock(mutex_);
  const bool timed = !gpu || gpu_seconds > 0;
  if (last_.lines == 0) return {share.words * sizeof(Word), timed ? 1 : SIZE_MAX};
  // How many times the last chunk fits into a budget.
  const auto times = [](auto budget, auto used) {
    return static_cast<double>(budget) / (static_cast<double>(used) + 1e-9);
  };
  const auto last = static_cast<double>(last_.lines);
  double scale = std::min({times(share.input_bytes, last_.input_bytes),
                           0.75 * times(share.output_bytes, last_.output_bytes),
                           0.95 * times(share.words, last_.words)});
  if (timed) {
    const double quick = std::min(times(kCachedBytes, last_.input_bytes + last_.output_bytes),
                                  times(kShortSeconds, last_.seconds));
    const double full = std::min(kFullLanes / last, times(kLongSeconds, last_.seconds));
    scale = std::min(
        {scale, std::max({quick, full, times(std::min(gpu_seconds, kLongSeconds), last_.seconds)}), kGrowth});
  }
  const auto lines = static_cast<std::size_t>(std::max(1.0, scale * last));
  if (lines < 256) return {share.input_bytes, lines};
  // Cutting at a byte count costs nothing, where finding the n-th line takes a search for each.
  return {static_cast<std::size_t>(scale * static_cast<double>(last_.input_bytes)), 2 * lines};
}

}  // namespace polybatch
