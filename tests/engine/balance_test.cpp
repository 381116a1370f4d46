// How `auto` divides work, against a model of a CPU and a GPU with given rates.
#include "host/engine/balance.hpp"

#include <gtest/gtest.h>

#include <algorithm>

namespace polybatch {
namespace {

/// The seconds that 4000 calls of a million items take, as a part of the CPU's own time.
double relative_time(double cpu_each, double gpu_each, double staging_each) {
  constexpr double kCount = 1e6, kCalls = 4000;
  Balance balance;
  double total = 0;
  for (int call = 0; call < kCalls; ++call) {
    if (balance.resting()) {
      balance.rested(kCount * cpu_each);
      total += kCount * cpu_each;
      continue;
    }
    const double offered = balance.share() * kCount, own = kCount - offered;
    const double on_cpu = std::clamp(offered * gpu_each / cpu_each, own, kCount);
    const double seconds = on_cpu * cpu_each + offered * staging_each;
    const auto whole = [](double x) { return static_cast<std::uint64_t>(x); };
    balance.record({whole(kCount), whole(own), whole(on_cpu) - whole(own), 0, on_cpu * cpu_each,
                    offered * staging_each, seconds},
                   1);
    total += seconds;
  }
  return total / (kCalls * kCount * cpu_each);
}

TEST(Balance, SharesByTheRates) {
  for (const double speed : {0.5, 1.0, 4.0, 50.0}) {
    const double best = 1 / (1 + speed);
    EXPECT_LT(relative_time(1e-7, 1e-7 / speed, 0), 1.35 * best) << speed;
  }
}

TEST(Balance, AGpuThatDoesNotPayCostsNextToNothing) {
  EXPECT_LT(relative_time(1e-7, 1e-3, 1e-8), 1.01);   // it is too slow
  EXPECT_LT(relative_time(5e-9, 1e-10, 8e-9), 1.01);  // the work is cheaper than its staging
}

}  // namespace
}  // namespace polybatch
