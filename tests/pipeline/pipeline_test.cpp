#include <gtest/gtest.h>

#include <array>
#include <atomic>
#include <numeric>
#include <thread>

#include "host/pipeline/chunk_sizer.hpp"
#include "host/pipeline/ordered.hpp"

namespace polybatch {
namespace {

// Chunk i is delivered in 1 + i % 3 parts.
struct Numbers {
  explicit Numbers(unsigned count)
      : threads(count), chunk(ordered_slots(count)), parts(chunk.size()), owners(count) {}

  void run() {
    const auto take = [&](unsigned slot) {
      if (next == fail_take) throw std::runtime_error("take");
      parts[slot] = 0;
      return (chunk[slot] = next++) < 500;
    };
    const auto work = [&](unsigned slot, unsigned worker) {
      if (owners.at(worker) == std::thread::id()) owners[worker] = std::this_thread::get_id();
      EXPECT_EQ(owners[worker], std::this_thread::get_id());
      if (chunk[slot] >= fail_work) throw std::runtime_error("work " + std::to_string(chunk[slot]));
      if (chunk[slot] % 50 == 0) std::this_thread::yield();
      ++parts[slot];
    };
    const auto deliver = [&](unsigned slot) {
      delivered.push_back(3 * chunk[slot] + parts[slot] - 1);
      return chunk[slot] != stop;
    };
    run_ordered(threads,
                {take, work, deliver, {}, [&](unsigned slot) { return parts[slot] <= chunk[slot] % 3; }});
  }

  static std::vector<int> before(int end) {
    std::vector<int> all;
    for (int i = 0; i < end; ++i)
      for (int part = 0; part <= i % 3; ++part) all.push_back(3 * i + part);
    return all;
  }

  unsigned threads;
  std::vector<int> chunk, parts, delivered;
  std::vector<std::thread::id> owners;
  int next = 0, fail_take = -1, fail_work = 1000, stop = -1;
};

TEST(Ordered, DeliversEveryPartInOrder) {
  for (const unsigned threads : {1, 2, 7}) {
    Numbers numbers(threads);
    numbers.run();
    EXPECT_EQ(numbers.delivered, Numbers::before(500));
  }
}

TEST(Ordered, StopsWhenAskedWithoutRunningFarAhead) {
  Numbers numbers(4);
  numbers.stop = 99;
  numbers.run();
  EXPECT_EQ(numbers.delivered, Numbers::before(100));
  EXPECT_LE(numbers.next, 100 + static_cast<int>(ordered_slots(4)));
}

TEST(Ordered, RethrowsTheEarliestErrorAfterEarlierChunks) {
  for (const bool in_take : {false, true}) {
    Numbers numbers(4);
    (in_take ? numbers.fail_take : numbers.fail_work) = 77;
    try {
      numbers.run();
      ADD_FAILURE() << "nothing was thrown";
    } catch (const std::runtime_error& error) {
      EXPECT_STREQ(error.what(), in_take ? "take" : "work 77");
    }
    EXPECT_EQ(numbers.delivered, Numbers::before(77));
  }
}

// The first chunk is still under way when the second fails, so that the run has not stopped yet.
TEST(Ordered, AWorkerThatHasFailedGetsNoMoreWork) {
  std::vector<int> chunks(ordered_slots(2));
  int next = 0;
  std::atomic<bool> failed = false;
  std::array<bool, 2> broken{};
  const auto work = [&](unsigned slot, unsigned worker) {
    EXPECT_FALSE(broken.at(worker));
    if (chunks[slot] == 1) {
      failed = broken[worker] = true;
      throw std::bad_alloc();
    }
    while (!failed) std::this_thread::yield();
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  };
  EXPECT_THROW(run_ordered(2, {[&](unsigned slot) { return (chunks[slot] = next++) < 9; }, work,
                               [](unsigned) { return true; }}),
               std::bad_alloc);
}

TEST(Ordered, DeliversAndCancelsWhileInputIsAwaited) {
  std::atomic<bool> waiting = false, cancelled = false;
  int taken = 0;
  const auto take = [&](unsigned) {
    if (taken++ == 0) return true;
    waiting = true, waiting.notify_all();
    cancelled.wait(false);
    return false;
  };
  run_ordered(2, {take, [&](unsigned, unsigned) { waiting.wait(false); }, [](unsigned) { return false; },
                  [&] { cancelled = true, cancelled.notify_all(); }});
  EXPECT_TRUE(cancelled);
}

// The lines in a chunk once the sizer has settled on lines of this cost.
std::size_t settled(const ChunkCost& line, unsigned threads, bool gpu = false) {
  ChunkSizer sizer;
  std::size_t lines = 0;
  for (int round = 0; round < 10; ++round) {
    const ChunkLimits limits = sizer.limits(MemoryShare(threads), gpu, 0);
    lines = std::clamp<std::size_t>(limits.bytes / line.input_bytes, 1, limits.lines);
    sizer.observe({lines, lines * line.input_bytes, lines * line.output_bytes, lines * line.words,
                   static_cast<double>(lines) * line.seconds});
  }
  return lines;
}

TEST(ChunkSizer, FillsLanesButSharesSlowAndLargeRecords) {
  EXPECT_GT(settled({1, 38, 4, 2, 5e-8}, 2), 4000U);
  EXPECT_GT(settled({1, 38, 4, 2, 5e-8}, 2, true), 100000U);
  EXPECT_GT(settled({1, 6000, 4, 514, 2e-5}, 2), 512U);
  EXPECT_EQ(settled({1, 20, 6, 200, 3.0}, 2), 1U);
  EXPECT_EQ(settled({1, 12, 12, 1 << 20, 1e-3}, 2), 1U);
  EXPECT_LT(settled({1, 38, 500, 2, 1e-7}, 256) * 500 * ordered_slots(256), 64U << 20);
  EXPECT_EQ(threads_for_records(64, 2), 64U);
  EXPECT_EQ(threads_for_records(64, 2 << 20), 2U);
}

}  // namespace
}  // namespace polybatch
