// The parts of the GPUs' feeder that need no GPU: which jobs make a piece, when it goes, and the pinned pool.
#include <gtest/gtest.h>

#include <thread>

#include "host/pipeline/parallel_for.hpp"
#include "kernels/cuda/job_queue.hpp"
#include "kernels/cuda/pinned_pool.hpp"

namespace polybatch::kernels {
namespace {

constexpr std::chrono::hours kEndlessPatience{1};

/// Only the next number may follow it.
struct NumberedJob final : GpuJob {
  u64 number;

  NumberedJob(u64 which, double load) : number(which) { load_ = load; }
  std::optional<double> gap_to(const GpuJob& next) const override {
    return static_cast<const NumberedJob&>(next).number == number + 1 ? std::optional(0.0) : std::nullopt;
  }
  void run(gpu::Slot& /*slot*/, Piece /*piece*/) override {}
  void collect(void* /*results*/) const override {}
};

std::vector<JobPointer> numbered(std::initializer_list<u64> numbers, double load) {
  std::vector<JobPointer> jobs;
  for (const u64 number : numbers) jobs.push_back(std::make_shared<NumberedJob>(number, load));
  return jobs;
}

std::vector<u64> numbers_of(const std::vector<JobPointer>& piece) {
  std::vector<u64> numbers(piece.size());
  std::ranges::transform(piece, numbers.begin(),
                         [](const JobPointer& job) { return static_cast<NumberedJob&>(*job).number; });
  return numbers;
}

TEST(JobQueue, FullPiecesGoFirstAndToEachGpuInTurn) {
  JobQueue queue(2, 4, false, kEndlessPatience);
  queue.expect(1);
  queue.submit(numbered({20, 3, 1, 0, 2, 4, 5, 6, 7}, 0.25));
  EXPECT_EQ(numbers_of(queue.next(0)), (std::vector<u64>{0, 1, 2, 3}));
  EXPECT_EQ(numbers_of(queue.next(1)), (std::vector<u64>{4, 5, 6, 7}));
  queue.expect(-1);
  EXPECT_EQ(numbers_of(queue.next(2)), std::vector<u64>{20});
}

TEST(JobQueue, WithdrawnJobsAreDroppedAndFailuresReachAllOfAPiece) {
  JobQueue queue(1, 1, true, kEndlessPatience);
  const std::vector<JobPointer> unwanted = numbered({9}, 0.1), wanted = numbered({0, 1}, 0.1);
  queue.submit(unwanted);
  queue.submit(wanted);
  queue.withdraw(unwanted);
  queue.finish(0, queue.next(0), std::make_exception_ptr(std::range_error("failed")));
  EXPECT_FALSE(JobQueue::done(*unwanted[0]));
  for (const JobPointer& job : wanted) EXPECT_THROW(queue.wait(*job), std::range_error);
}

TEST(JobQueue, APieceWaitsForEveryThreadOfAPipeline) {
  JobQueue queue(1, 1, false, kEndlessPatience);
  std::vector<std::size_t> sizes;
  std::jthread stream([&] {
    for (std::vector<JobPointer> piece; !(piece = queue.next(0)).empty(); queue.finish(0, piece, nullptr))
      sizes.push_back(piece.size());
  });
  const auto work = [&](std::size_t begin, std::size_t /*end*/, unsigned /*worker*/) {
    const std::vector<JobPointer> job = numbered({begin}, 0.01);
    queue.submit(job);
    queue.wait(*job[0]);
  };
  for_each_range(19, 1, 8, work, [&](int change) { queue.expect(change); });
  queue.close();
  stream.join();
  EXPECT_EQ(sizes, (std::vector<std::size_t>{8, 8, 3}));
}

TEST(JobQueue, AThreadThatNeverComesIsNotWaitedFor) {
  JobQueue queue(1, 1, false, std::chrono::milliseconds(1));
  queue.expect(2);
  queue.submit(numbered({0}, 0.1));
  EXPECT_EQ(queue.next(0).size(), 1U);
}

TEST(PinnedPool, LendsWithinItsLimitAndJoinsWhatComesBack) {
  int segments = 0;
  const auto pin = [&](std::size_t bytes) { return ++segments, PinnedPool::Block(new char[bytes]); };
  const auto pool = std::make_shared<PinnedPool>(pin, 4096, 8192);
  std::vector<PinnedPool::Block> blocks(8);
  for (PinnedPool::Block& block : blocks) EXPECT_TRUE(pool->holds((block = pool->take(1000)).get()));
  EXPECT_FALSE(pool->holds(pool->take(1).get()));
  EXPECT_EQ(pool->take_spare(1), nullptr);
  for (const int i : {1, 3, 0, 2}) blocks[i].reset();
  EXPECT_TRUE(pool->holds(pool->take(4000).get()));
  EXPECT_EQ(segments, 2);
}

}  // namespace
}  // namespace polybatch::kernels
