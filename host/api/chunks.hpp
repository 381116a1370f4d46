// Cuts a batch in memory into chunks for the threads, as a stream of text is cut: by what the last one cost.
#pragma once
#include <atomic>

#include "host/engine/devices.hpp"
#include "host/pipeline/chunk_sizer.hpp"
#include "host/pipeline/ordered.hpp"
#include "host/pipeline/stopwatch.hpp"

namespace polybatch::api {

/// Calls function(begin, end, worker) for chunks that cover the rows, each row of `words` words. Until one
/// has been timed, a chunk has `first` rows.
template <class Function>
void for_each_chunk(std::size_t rows, std::size_t words, std::size_t first, const Devices& devices,
                    unsigned threads, Function function) {
  if (rows == 0) return;
  const auto alone = devices.chunk_rows(rows, words, first) >= rows;
  if (alone && !devices.on_gpu()) return function(0, rows, 0);

  threads = alone ? 1 : std::min<std::size_t>(threads, rows);
  const std::size_t row_bytes = words * sizeof(Word);
  ChunkSizer sizer;
  std::atomic<bool> timed = false;
  std::vector<std::pair<std::size_t, std::size_t>> ranges(ordered_slots(threads));
  std::size_t next = 0;
  const auto take = [&](unsigned slot) {
    // Beside a GPU the CPU may get all of a chunk, as when there is no kernel, so its time still bounds it.
    const GpuPortion portion = devices.portion();
    const bool beside = portion.seconds > 0;
    std::size_t size = first;
    if (timed) {
      const ChunkLimits limits = sizer.limits(MemoryShare(threads, portion.words), beside, portion.seconds);
      size = std::clamp<std::size_t>(limits.bytes / row_bytes, 1, limits.lines);
    }
    const std::size_t begin = next;
    size = beside ? std::min(size, std::max(first, (rows - begin) / threads))
                  : devices.chunk_rows(rows, words, size);
    next += std::min(size, rows - begin);
    ranges[slot] = {begin, next};
    return begin < rows;
  };
  const auto work = [&](unsigned slot, unsigned worker) {
    const auto [begin, end] = ranges[slot];
    const Stopwatch watch;
    function(begin, end, worker);
    const std::size_t count = end - begin;
    sizer.observe({count, count * row_bytes, count * row_bytes, count * words, watch.seconds()});
    timed = true;
  };
  run_ordered(threads, {.take = take,
                        .work = work,
                        .deliver = [](unsigned) { return true; },
                        .announce = devices.announcer()});
}

}  // namespace polybatch::api
