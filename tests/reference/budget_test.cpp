// The accounts of the budget. Time is credited and charged by hand, so no clock decides a result.
#include "host/reference/budget.hpp"

#include <gtest/gtest.h>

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
    EXPECT_LE(spent, promised + 1e-9) << step;
    EXPECT_GE(spent, 0.79 * promised) << step;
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
  EXPECT_NEAR(drain(budget, Claim::routine), recomputed, 1e-9);
}

}  // namespace
}  // namespace polybatch::reference
