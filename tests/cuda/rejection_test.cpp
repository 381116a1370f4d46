// The rejection test of CRCs against the exact test, on whatever GPU the program is linked to find.
#include <gtest/gtest.h>

#include "host/crc/rejection_plan.hpp"
#include "host/crc/rejector.hpp"
#include "kernels/cuda/rejection.hpp"
#include "polybatch/polybatch.hpp"
#include "tests/cuda/sample_jobs.hpp"

namespace polybatch::testing {
namespace {

class GpuRejection : public ::testing::Test {
 protected:
  using Verdicts = std::vector<kernels::u8>;

  void SetUp() override {
    const kernels::GpuList found = kernels::find_gpus();
    if (found.gpus.empty()) GTEST_SKIP() << found.problem;
    gpu_.emplace(choice_of(DeviceKind::cuda));
  }

  Verdicts run(const kernels::Rejection& test, const std::vector<Word>& candidates) {
    Verdicts passed;
    crc::Rejector(*gpu_).run(test, candidates, passed);
    EXPECT_EQ(gpu_->description().find("cpu ("), std::string::npos) << gpu_->description();
    return passed;
  }

  static std::vector<Word> draw(int width, std::size_t count) {
    Random random(width);
    std::vector<Word> candidates(count);
    for (Word& candidate : candidates) candidate = (random.word() | Word{1} << 63) >> (64 - width);
    return candidates;
  }

  void check(const kernels::Rejection& test, std::size_t count) {
    SCOPED_TRACE("width " + std::to_string(test.width) + ", distance " + std::to_string(test.distance));
    const std::vector<Word> candidates = draw(test.width, effort(count));
    const Verdicts passed = run(test, candidates);
    ASSERT_EQ(passed.size(), candidates.size());
    int short_of_it = 0, rejected = 0;
    for (std::size_t i = 0; i < candidates.size(); ++i) {
      const bool qualifies = crc::qualifies(test, candidates[i]);
      ASSERT_TRUE(passed[i] == 1 || (passed[i] == 0 && !qualifies)) << candidates[i];
      short_of_it += qualifies ? 0 : 1;
      rejected += 1 - passed[i];
    }
    EXPECT_GT(3 * rejected, short_of_it);
  }

  std::optional<Devices> gpu_;
};

TEST_F(GpuRejection, IsSoundAndRejectsMuch) {
  const struct {
    int width, distance, length;
  } cases[] = {{2, 4, 1},   {8, 5, 9},    {12, 5, 33},  {16, 5, 70},  {16, 8, 9},
               {20, 7, 33}, {24, 6, 400}, {32, 8, 200}, {33, 7, 300}, {64, 23, 12}};
  for (const auto [width, distance, length] : cases) check(*crc::plan_rejection(width, distance, length), 35);
}

TEST_F(GpuRejection, BucketsPastSharedMemory) {
  for (const auto& [width, length] : {std::pair{32, 4000U}, {36, 12000U}}) {
    const kernels::Rejection test{width, 5, length, 0, 4, length, 10, 14};
    ASSERT_GT(kernels::gpu::rejection_scratch_bytes(test), kernels::gpu::kBlockSharedBytes);
    check(test, 35);
  }
}

TEST_F(GpuRejection, PassesACrcAtItsGreatestLength) {
  // The other two have distance 6 up to 268 and 5243 data bits.
  EXPECT_EQ(run(*crc::plan_rejection(32, 6, 16360), {0x82608edb, 0xba0dc66b, 0x8f6e37a0}),
            (Verdicts{0, 1, 0}));
}

TEST_F(GpuRejection, ManyPiecesKeepTheirOrder) {
  gpu_.emplace(DeviceChoice{.kind = DeviceKind::cuda, .gpu_bytes = 96 << 10});  // 8 KiB for each buffer
  // Patterns are the same on every device.
  const kernels::Rejection test{.width = 16, .distance = 6, .length = 20, .patterns = 40};
  const std::vector<Word> candidates = draw(16, 3001);
  Devices cpu(choice_of(DeviceKind::cpu));
  Verdicts expected;
  crc::Rejector(cpu).run(test, candidates, expected);
  EXPECT_NE(std::ranges::count(expected, 0) * std::ranges::count(expected, 1), 0);
  EXPECT_EQ(run(test, candidates), expected);
}

TEST_F(GpuRejection, ALongTestIsCutToALaunch) {
  // The code is too short for so many patterns, which ends the test early, so it only seems long.
  const kernels::Rejection test{.width = 16, .distance = 5, .length = 12, .patterns = 1U << 31};
  ASSERT_NE(kernels::gpu::within_launch(test), test);
  check(test, 70);
  const kernels::Rejection longest = kernels::gpu::within_launch({64, 6, 1 << 30, ~0U, 512, 1 << 30, 14, 14});
  EXPECT_GT(longest.rounds, 0);
  EXPECT_LT(kernels::gpu::rejection_instructions(longest), 2 * kernels::gpu::kLaunchInstructions);
}

TEST_F(GpuRejection, SearchesListWhatTheCpuDoes) {
  const auto list = [](const std::string& device, const Options& options) {
    std::vector<Word> polys;
    Context(2, {.device = device}).search({.degree = 10, .options = options}, [&](ConstPolys found) {
      for (std::size_t i = 0; i < found.size(); ++i) polys.push_back(found[i][0]);
      return true;
    });
    return polys;
  };
  for (const Options& options : {Options{{"any", ""}, {"distance", "5"}, {"best", ""}},
                                 {{"any", ""}, {"length", "20"}, {"best", ""}},
                                 {{"distance", "5"}, {"length", "12"}}}) {
    const std::vector<Word> expected = list("cpu", options);
    EXPECT_FALSE(expected.empty());
    EXPECT_EQ(list("cuda", options), expected);
  }
}

}  // namespace
}  // namespace polybatch::testing
