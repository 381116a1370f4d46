// The accounts of the budget. Time is credited and charged by hand, so no clock decides a result.
#include "host/reference/budget.hpp"

#include <gtest/gtest.h>

#include <set>

#include "host/reference/scatter.hpp"

namespace polybatch::reference {
namespace {

/// Spends all that this claim may, and returns how much that was.
double drain(Budget& budget, Claim claim) {
  const double seconds = std::max(budget.available(claim), 0.0);
  budget.charge(seconds, claim);
  return seconds;
}

TEST(Budget, GrantsTenMillisecondsOrAShareOfTheRun) {
  Budget budget;
  double spent = 0;
  for (int step = 0; step <= 1000; ++step) {
    spent += drain(budget, Claim::first);
    const double promised = std::max(0.010, 0.05 * 0.01 * step);
    ASSERT_LE(spent, promised + 1e-9) << step;
    ASSERT_GE(spent, 0.89 * promised) << step;
    budget.earn(0.01);
  }
}

TEST(Budget, LeavesSomethingForEveryPartOfAShortRun) {
  Budget budget;
  double spent = drain(budget, Claim::routine);
  for (int step = 0; step < 20; ++step) {
    budget.earn(0.005);
    EXPECT_GT(budget.available(), 50e-6);
    spent += drain(budget, Claim::routine);
  }
  EXPECT_LE(spent, 0.010);
}

TEST(Budget, RefusesADearCheckAndRecoversAnOverdraft) {
  Budget budget;
  int checks = 0;
  EXPECT_FALSE(budget.spend(0.011, Claim::first, [&] { ++checks; }));
  EXPECT_FALSE(budget.spend(0.009, Claim::routine, [&] { ++checks; }));
  EXPECT_TRUE(budget.spend(0.009, Claim::first, [&] { ++checks; }));
  budget.charge(100);
  budget.earn(1000);
  EXPECT_FALSE(budget.spend(0, Claim::first, [&] { ++checks; }));
  EXPECT_EQ(checks, 1);
}

TEST(Budget, CheapChecksLeaveSavingsForADearFirstOne) {
  Budget budget;
  for (int step = 0; step < 100; ++step) {
    budget.earn(0.01);
    drain(budget, Claim::routine);
  }
  EXPECT_GT(budget.available(Claim::first), 0.005);
}

TEST(Budget, DoesNotSpendTheSavingsOfManyThreadsAtOnce) {
  Budget budget;
  budget.earn(1e9);
  EXPECT_LT(budget.available(), 1e3);
}

TEST(Budget, RecomputingAndCheckingCannotStarveEachOther) {
  Budget budget;
  drain(budget, Claim::recompute);
  drain(budget, Claim::routine);
  budget.earn(0.1);
  const double recomputed = drain(budget, Claim::recompute);
  EXPECT_GT(recomputed, 0);
  EXPECT_NEAR(drain(budget, Claim::routine), recomputed, recomputed / 4);
}

TEST(Scatter, VisitsEachIndexOnceAndSoonReachesEveryPartAndLane) {
  for (std::uint64_t size = 0; size < 100; ++size) {
    std::multiset<std::uint64_t> all;
    for (Scatter scatter(size, 12345); !scatter.done();) all.insert(scatter.next());
    for (std::uint64_t i = 0; i < size; ++i) ASSERT_EQ(all.count(i), 1U) << size;
    ASSERT_EQ(all.size(), size);
  }
  std::set<std::uint64_t> parts, lanes;
  for (Scatter scatter(1 << 16, 7); lanes.size() < 32;) {
    const std::uint64_t i = scatter.next();
    parts.insert(i >> 12);
    ASSERT_TRUE(lanes.insert(i % 32).second);
  }
  EXPECT_EQ(parts.size(), 16U);
}

}  // namespace
}  // namespace polybatch::reference
