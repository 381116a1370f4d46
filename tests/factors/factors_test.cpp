// The table of primes, multiplied out, and run-time factoring.
#include <gtest/gtest.h>

#include <set>
#include <thread>

#include "host/core/steps.hpp"
#include "host/factors/group_orders.hpp"
#include "host/factors/primality.hpp"
#include "host/factors/splitting.hpp"
#include "host/factors/table.hpp"
#include "polybatch/error.hpp"
#include "tests/support/random.hpp"

namespace polybatch {
namespace {

mpz_class power_minus_one(Word p, Word n) {
  mpz_class power;
  mpz_ui_pow_ui(power.get_mpz_t(), p, n);
  return power - 1;
}

/// Checks that the primes and the unfactored part make up p^n - 1. Skips those in `seen`, known as prime.
void expect_multiplies_out(Word p, Word n, const GroupOrder& group, std::set<mpz_class>& seen) {
  SCOPED_TRACE(std::to_string(p) + "^" + std::to_string(n) + " - 1");
  EXPECT_EQ(group.value, power_minus_one(p, n));
  EXPECT_EQ(std::ranges::adjacent_find(group.primes, std::greater_equal()), group.primes.end());
  mpz_class product = group.unfactored;
  for (const mpz_class& q : group.primes) {
    // With 24 rounds or fewer, GMP runs Baillie-PSW alone.
    EXPECT_TRUE(!seen.insert(q).second || mpz_probab_prime_p(q.get_mpz_t(), 24) != 0) << q;
    EXPECT_NE(group.unfactored % q, 0);
    for (product *= q; group.value % (product * q) == 0;) product *= q;
  }
  EXPECT_EQ(product, group.value);
}

TEST(FactorTable, MultipliesOutAndCoversWhatTheManualSays) {
  struct Base {
    Word p, first_gap, last, gaps;
  };
  for (const Base base : {Base{2, 929, 1200, 27},
                          {3, 589, 800, 40},
                          {5, 419, 550, 26},
                          {7, 337, 500, 50},
                          {11, 269, 350, 25},
                          {13, 209, 330, 32}}) {
    GroupOrders groups{Field(base.p)};
    std::set<mpz_class> seen;
    std::vector<Word> gaps;
    for (Word n = 1; n <= (base.p == 2 ? 4096 : base.last); n += n < 1216 ? 1 : 64) {
      if (n > base.last && n < 1216) continue;
      ASSERT_TRUE(table_entry(base.p, n)) << n;
      const GroupOrder& group = groups.of_degree(n);
      expect_multiplies_out(base.p, n, group, seen);
      if (!group.complete() && n <= base.last) gaps.push_back(n);
    }
    // Past the last, bases 11 and 13 have only entries that complete their n.
    for (Word n = base.last + 1; base.p > 7 && n <= 800; ++n) {
      if (!table_entry(base.p, n)) continue;
      EXPECT_TRUE(groups.of_degree(n).complete()) << base.p << "^" << n;
      expect_multiplies_out(base.p, n, groups.of_degree(n), seen);
    }
    EXPECT_EQ(gaps.front(), base.first_gap);
    EXPECT_EQ(gaps.size(), base.gaps);
  }
}

bool lucas_lehmer(Word n) {
  const mpz_class mersenne = power_minus_one(2, n);
  mpz_class s = 4;
  for (Word k = 2; k < n; ++k) {
    s = s * s + mersenne - 2;
    while (s > mersenne) s = (s & mersenne) + (s >> n);
  }
  return s == mersenne;
}

TEST(FactorTable, HoldsTheMersennePrimes) {
  GroupOrders groups{Field()};
  for (const Word n : {1279, 2203, 2281, 3217, 4253, 4423, 9689, 9941, 11213, 19937, 21701, 23209, 44497,
                       86243, 110503, 132049, 216091, 756839, 859433}) {
    EXPECT_EQ(groups.of_degree(n).primes, std::vector{power_minus_one(2, n)});
    EXPECT_TRUE(n > testing::effort(20000) || lucas_lehmer(n)) << n;
  }
}

TEST(GroupOrders, FactorsOtherBasesAtRunTime) {
  std::set<mpz_class> seen;
  for (const auto& [p, last] :
       {std::pair<Word, Word>{17, 30}, {251, 18}, {65521, 8}, {(Word{1} << 31) - 1, 4}, {Word{0} - 59, 2}}) {
    GroupOrders groups{Field(p)};
    for (Word n = 1; n <= last; ++n) {
      EXPECT_TRUE(groups.of_degree(n).complete()) << p << "^" << n;
      expect_multiplies_out(p, n, groups.of_degree(n), seen);
    }
  }
}

TEST(GroupOrders, SplitsRepeatedPrimes) {
  const mpz_class q("1000000000039"), r("18446744073709551629");
  std::vector<mpz_class> primes = find_primes({q * q * q, r * r});
  std::ranges::sort(primes);
  EXPECT_EQ(primes, (std::vector{q, r}));
}

TEST(GroupOrders, GivesUpAlikeOnEveryThreadAndNamesThePart) {
  const Field field(Word{0} - 59);
  GroupOrders shared(field), alone(field);
  const GroupOrder* from_thread = nullptr;
  std::thread other([&] { from_thread = &shared.of_degree(29); });
  const GroupOrder& group = alone.of_degree(29);
  const GroupOrder* from_here = &shared.of_degree(29);
  other.join();
  EXPECT_EQ(from_here, from_thread);
  EXPECT_EQ(from_here->primes, group.primes);
  ASSERT_FALSE(group.complete());
  std::set<mpz_class> seen;
  expect_multiplies_out(field.p(), 29, group, seen);
  EXPECT_NE(unfactored_note(field, 29, group).find(group.unfactored.get_str().substr(0, 20)),
            std::string::npos);
}

TEST(Primality, TheLongTestAgreesWithGmp) {
  const mpz_class start = mpz_class(1) << 40;
  for (mpz_class n = start; n < start + testing::effort(20'000); ++n)
    ASSERT_EQ(is_long_prime(n), mpz_probab_prime_p(n.get_mpz_t(), 24) != 0) << n;
  // For a prime k, (p^k - 1) / (p - 1) passes Fermat's test to base p, prime or not.
  for (const Word k : {17, 19, 23, 29, 47, 53})
    EXPECT_EQ(is_long_prime(power_minus_one(5, k) / 4), k == 47) << k;
  for (const Word k : {61, 67, 521, 523})
    EXPECT_EQ(is_long_prime(power_minus_one(2, k)), k == 61 || k == 521) << k;
}

TEST(GroupOrders, TestsALongCofactorAndReportsHowFarItIs) {
  double reached = 0;
  const StepListener steps([&](std::string_view step, double fraction) {
    reached = step.ends_with("prime") ? fraction : reached;
  });
  // (3^9551 - 1) / 2 is a prime of 15,137 bits.
  EXPECT_EQ(GroupOrders(Field(3)).of_degree(9551).primes,
            (std::vector<mpz_class>{2, power_minus_one(3, 9551) / 2}));
  EXPECT_NEAR(reached, 1, 0.01);
  // Beside a composite that stays, no answer could come of the test.
  reached = 0;
  EXPECT_TRUE(find_primes({power_minus_one(3, 9551) / 2}, true).empty());
  EXPECT_EQ(reached, 0);
}

TEST(GroupOrders, DoesNotTryToTestAHugeNumber) {
  GroupOrders groups{Field()};
  const GroupOrder& group = groups.of_degree(1000003);
  EXPECT_FALSE(group.complete());
}

TEST(GroupOrders, TakesKnownPrimesAndRefusesComposites) {
  // 2^1061 - 1 is this prime times one of 177 digits.
  const mpz_class q(
      "468172263510722656207776706750069723016189792142528328750689763038394004136823139211681544651517684724"
      "20980044715745858522803980473207943564433");
  EXPECT_FALSE(GroupOrders(Field()).of_degree(1061).complete());
  GroupOrders groups(Field(), {q, 13});
  EXPECT_EQ(groups.of_degree(1061).primes, (std::vector<mpz_class>{q, power_minus_one(2, 1061) / q}));
  for (const int bad : {-3, 0, 1, 15}) EXPECT_THROW(GroupOrders(Field(), {bad}), InputError);
}

}  // namespace
}  // namespace polybatch
