// The rejection test on every instruction set: it never rejects a CRC that qualifies, and leaves few others.
#include <gtest/gtest.h>

#include "host/crc/rejection_plan.hpp"
#include "kernels/cpu/cpu.hpp"
#include "tests/crc/support.hpp"

namespace polybatch::crc {
namespace {

std::vector<kernels::u8> run_test(const kernels::InstructionSet& cpu, const kernels::Rejection& job,
                                  const std::vector<Word>& candidates) {
  struct alignas(64) Line {
    Word words[8];
  };
  std::vector<Line> scratch(
      kernels::rejection_scratch_words(job.residue_bits, job.sum_bits, kernels::kMostRejectionLanes) / 8 + 1);
  std::vector<kernels::u8> passed(candidates.size(), 2);
  cpu.reject(job, candidates.data(), candidates.size(), passed.data(), scratch.data());
  return passed;
}

TEST(Rejection, IsSoundAndRejectsMuch) {
  testing::Random random(1);
  Multiples multiples;
  Distances distances = fast_distances(multiples);
  const struct {
    int width, distance, length;
  } cases[] = {{2, 4, 1},    {5, 4, 3},    {8, 5, 9},    {12, 5, 33}, {16, 5, 70},   {16, 6, 40},
               {16, 8, 9},   {20, 7, 33},  {24, 6, 400}, {31, 9, 40}, {32, 6, 2500}, {32, 8, 200},
               {33, 7, 200}, {40, 12, 40}, {63, 24, 8},  {64, 23, 12}};
  for (const auto [width, distance, length] : cases) {
    const std::optional<kernels::Rejection> job = plan_rejection(width, distance, length);
    ASSERT_TRUE(job) << width << " " << distance;
    std::vector<Word> candidates;
    std::vector<bool> qualifies;
    for (std::size_t i = 0; i < testing::effort(101); ++i) {
      candidates.push_back((random.word() | Word{1} << 63) >> (64 - width));
      const Poly f = from_koopman(candidates.back());
      const Bound bound = distances.at_length({f, period_below(f, length + width)}, length, distance);
      qualifies.push_back(bound.value >= static_cast<Word>(distance));
    }
    for (const kernels::CpuPath& path : kernels::cpu_paths()) {
      if (path.kernels == nullptr) continue;
      SCOPED_TRACE(path.name + " at width " + std::to_string(width) + ", distance " +
                   std::to_string(distance));
      const std::vector<kernels::u8> passed = run_test(*path.kernels, *job, candidates);
      int short_of_it = 0, rejected = 0;
      for (std::size_t i = 0; i < candidates.size(); ++i) {
        ASSERT_LE(passed[i], 1);
        ASSERT_TRUE(passed[i] == 1 || !qualifies[i]) << candidates[i];
        short_of_it += qualifies[i] ? 0 : 1;
        rejected += 1 - passed[i];
      }
      EXPECT_GE(3 * rejected, short_of_it);
    }
  }
}

TEST(Rejection, PassesACrcAtItsGreatestLengthAndRejectsItFarBeyond) {
  const struct {
    Word taps;
    int distance;
    Word length;
  } cases[] = {{0x82608edb, 5, 2974},  {0x82608edb, 6, 268}, {0x82608edb, 8, 91},    {0x82608edb, 11, 21},
               {0xba0dc66b, 6, 16360}, {0x8f6e37a0, 8, 177}, {0x9960034c, 6, 32738}, {0xbaad, 5, 108}};
  for (const auto [taps, distance, length] : cases) {
    for (const kernels::CpuPath& path : kernels::cpu_paths()) {
      if (path.kernels == nullptr) continue;
      const int width = std::bit_width(taps);
      EXPECT_EQ(run_test(*path.kernels, *plan_rejection(width, distance, length), {taps})[0], 1) << taps;
      EXPECT_EQ(run_test(*path.kernels, *plan_rejection(width, distance, 6 * length), {taps})[0], 0) << taps;
    }
  }
}

}  // namespace
}  // namespace polybatch::crc
