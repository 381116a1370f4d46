// --verify must object to a number that is too high, one that is too low, and a false witness.
#include "host/crc/check.hpp"

#include <gtest/gtest.h>

#include "tests/crc/support.hpp"

namespace polybatch::crc {
namespace {

TEST(Check, NoticesEveryChangeToAProfile) {
  testing::Random random(1);
  Multiples multiples;
  for (std::size_t round = 0; round < testing::effort(20); ++round) {
    const Poly f = random_crc(random, 6 + round % 7);
    const Crc crc(f, period_below(f, 1 << 13));
    const std::vector<Bound> profile = fast_distances(multiples).profile(crc);
    const auto fault = [&](const std::vector<Bound>& bounds) { return fault_in_profile(crc, bounds, 10); };
    ASSERT_EQ(fault(profile), "") << f[0];
    for (std::size_t i = 0; i < profile.size(); ++i) {
      std::vector<Bound> higher = profile, lower = profile, falsely = profile, shorter = profile;
      ++higher[i].value, --lower[i].value, ++falsely[i].witness.back(), shorter.resize(i);
      for (const auto& wrong : {higher, lower, falsely, shorter}) ASSERT_NE(fault(wrong), "") << f[0];
    }
  }
}

TEST(Check, NoticesEveryChangeToADistance) {
  testing::Random random(2);
  Multiples multiples;
  for (std::size_t round = 0; round < testing::effort(40); ++round) {
    const Poly f = random_crc(random, 6 + round % 7);
    const Crc crc(f, period_below(f, 1 << 13));
    const Word length = 1 + random.below(Word{2} << round % 6);
    const Bound distance = fast_distances(multiples).at_length(crc, length);
    ASSERT_EQ(fault_in_distance(crc, length, distance, 10), "") << f[0];
    Bound higher = distance, lower = distance, falsely = distance;
    ++higher.value, --lower.value, falsely.witness.pop_back();
    for (const Bound& wrong : {higher, lower, falsely})
      ASSERT_NE(fault_in_distance(crc, length, wrong, 10), "") << f[0] << " at " << length;
  }
}

}  // namespace
}  // namespace polybatch::crc
