// The wrappers of NTL and FLINT against the reference path, which shares no arithmetic with them.
#include <gtest/gtest.h>

#include <thread>

#include "host/factors/group_orders.hpp"
#include "host/libraries/arithmetic.hpp"
#include "host/libraries/factoring.hpp"
#include "host/reference/reference.hpp"
#include "tests/support/random.hpp"

namespace polybatch {
namespace {

using testing::Random;

Poly sparse(std::initializer_list<std::size_t> exponents) {
  Poly f;
  for (const std::size_t k : exponents) set_coefficient(Field(), f, k, 1);
  return f;
}

std::string show(Field field, const Poly& f, const Poly& g = {}) {
  return "p = " + std::to_string(field.p()) + ", words " + ::testing::PrintToString(std::pair(f, g));
}

void expect_pair_agrees(Field field, const Poly& f, const Poly& g) {
  SCOPED_TRACE(show(field, f, g));
  EXPECT_EQ(libraries::add(field, f, g), reference::add(field, f, g));
  EXPECT_EQ(libraries::mul(field, f, g), reference::mul(field, f, g));
  EXPECT_EQ(libraries::gcd(field, f, g), reference::gcd(field, f, g));
  EXPECT_EQ(libraries::xgcd(field, f, g), reference::xgcd(field, f, g));
  EXPECT_EQ(libraries::resultant(field, f, g), reference::resultant(field, f, g));
  const Poly slope = libraries::derivative(field, f);
  EXPECT_EQ(slope, reference::derivative(field, f));
  EXPECT_EQ(libraries::discriminant(field, f, slope, libraries::resultant(field, f, slope)),
            reference::discriminant(field, f));
  if (g.empty()) return;
  EXPECT_EQ(libraries::divmod(field, f, g), reference::divmod(field, f, g));
  EXPECT_EQ(libraries::invmod(field, f, g), reference::invmod(field, f, g));
  EXPECT_EQ(libraries::mulmod(field, f, f, g), reference::mulmod(field, f, f, g));
  const Poly x = field.binary() ? Poly{2} : Poly{0, 1};
  for (const Poly& e : g.size() < 12 ? std::vector<Poly>{{}, {1}, {2}, {7, 1}} : std::vector<Poly>{{5}}) {
    EXPECT_EQ(libraries::powmod(field, f, e, g), reference::powmod(field, f, e, g));
    EXPECT_EQ(libraries::powmod(field, x, e, g), reference::powmod(field, x, e, g));
  }
}

TEST(Libraries, AgreeOnEveryTinyPair) {
  for (Word f = 0; f < 32; ++f)
    for (Word g = 0; g < 32; ++g)
      expect_pair_agrees(Field(), to_poly(trimmed({&f, 1})), to_poly(trimmed({&g, 1})));
  const auto ternary = [](Word n) { return to_poly(trimmed(Poly{n % 3, n / 3 % 3, n / 9})); };
  for (Word f = 0; f < 27; ++f)
    for (Word g = 0; g < 27; ++g) expect_pair_agrees(Field(3), ternary(f), ternary(g));
}

TEST(Libraries, AgreeOnPlantedFactorsZerosAndConstants) {
  Random random(1);
  for (const Word p : testing::kPrimes) {
    const Field field(p);
    const Word span = field.binary() ? 140 : 7;
    for (std::size_t round = 0; round < testing::effort(60); ++round) {
      const auto draw = [&] { return random.poly(field, static_cast<std::int64_t>(random.below(span)) - 1); };
      const Poly common = round % 2 == 0 ? Poly{1} : draw();
      expect_pair_agrees(field, reference::mul(field, common, draw()), reference::mul(field, common, draw()));
    }
  }
}

TEST(Libraries, AgreeAtSizesWhereTheChoiceOfLibraryChanges) {
  Random random(2);
  for (const Word p : {Word{3}, Word{65521}, (Word{1} << 31) - 1, (Word{1} << 60) - 93, Word{0} - 59}) {
    const Field field(p);
    for (const std::int64_t n : {20, 70, p == (Word{1} << 31) - 1 ? 600 : 150}) {
      const Poly common = random.poly(field, 3);
      expect_pair_agrees(field, random.poly(field, n + 1), random.poly(field, n));
      if (n > 100) continue;
      const Poly f = reference::mul(field, common, random.poly(field, n));
      expect_pair_agrees(field, f, reference::mul(field, common, random.poly(field, n)));
      expect_pair_agrees(field, f, common);
      expect_pair_agrees(field, common, f);
    }
  }
}

TEST(Libraries, AgreeOnIrreducibilityAndOrders) {
  Random random(3);
  for (const Word p : testing::kPrimes) {
    const Field field(p);
    GroupOrders groups(field);
    for (std::size_t round = 0; round < testing::effort(100); ++round) {
      const auto n = static_cast<std::int64_t>(random.below(p == 2 ? 70 : p < 300 ? 9 : 6)) - 1;
      const Poly f = random.poly(field, n);
      SCOPED_TRACE(show(field, f));
      const bool irreducible = reference::irreducible(field, f);
      ASSERT_EQ(libraries::irreducible(field, f), irreducible);
      if (!irreducible || coefficient(field, f, 0) == 0 || (p > 300 && n > 2)) continue;
      const GroupOrder& group = groups.of_degree(n);
      EXPECT_EQ(libraries::generates(field, f, group), reference::primitive(field, f, group));
      EXPECT_EQ(libraries::order(field, f, group), reference::order(field, f, group));
    }
  }
}

TEST(Libraries, DecideSparsePolynomials) {
  for (const std::size_t n : {162, 180, 233})
    for (std::size_t k = 1; k < n; ++k)
      for (const Poly& f : {sparse({n, k, 0}), sparse({n, k, 2, 1, 0})})
        EXPECT_EQ(libraries::irreducible(Field(), f), reference::irreducible(Field(), f)) << n << ", " << k;
  // Its two factors have degree 127, so only the last step of Rabin's test can tell.
  EXPECT_FALSE(libraries::irreducible(Field(), sparse({254, 2, 0})));
  EXPECT_TRUE(libraries::irreducible(Field(), sparse({9689, 9689 - 84, 0})));
}

TEST(Libraries, NeverGuessPastAnUnfactoredPart) {
  const GroupOrder group{255, {3}, 85};
  const Poly primitive{0x11d}, of_order_51{0x11b}, of_order_85{0x177};
  EXPECT_EQ(libraries::generates(Field(), primitive, group), Verdict::unknown);
  EXPECT_EQ(libraries::generates(Field(), of_order_85, group), Verdict::no);
  EXPECT_EQ(libraries::order(Field(), primitive, group), std::nullopt);
  const GroupOrder without_5{255, {3, 17}, 5};
  EXPECT_EQ(libraries::generates(Field(), of_order_51, without_5), Verdict::no);
  EXPECT_EQ(libraries::order(Field(), of_order_51, without_5), mpz_class(51));
}

TEST(Libraries, AgreeOnFactors) {
  Random random(4);
  for (const Word p : testing::kPrimes) {
    const Field field(p);
    for (std::size_t round = 0; round < testing::effort(p < 5 ? 100 : 10); ++round) {
      Poly f = random.poly(field, round == 0 ? -1 : 0);
      for (Word parts = random.below(4); parts-- > 0;) {
        const Poly part = random.poly(field, static_cast<std::int64_t>(random.below(p < 5 ? 9 : 4)));
        for (Word times = 1 + random.below(p < 5 ? 9 : 3); times-- > 0;) f = reference::mul(field, f, part);
      }
      SCOPED_TRACE(show(field, f));
      const Factorisation expected = reference::factor(field, f);
      EXPECT_EQ(libraries::factor(field, f), expected);
      EXPECT_EQ(libraries::squarefree(field, f), reference::squarefree(field, f));
      if (f.empty()) continue;
      std::vector<Factor> linear = expected.factors;
      std::erase_if(linear, [&](const Factor& factor) { return degree(field, factor.poly) > 1; });
      EXPECT_TRUE(std::ranges::is_permutation(libraries::linear_factors(field, f), linear));
    }
  }
}

TEST(Libraries, FindHighMultiplicities) {
  for (const Word p : {Word{2}, Word{3}, Word{251}, Word{0} - 59}) {
    const Field field(p);
    const Poly x = field.binary() ? Poly{0b10} : Poly{0, 1}, x_plus_1 = libraries::add(field, x, Poly{1});
    Poly f, modulus;
    set_coefficient(field, f, 30001, 1);
    set_coefficient(field, modulus, 1000, 1);
    f = libraries::mul(field, f, libraries::powmod(field, x_plus_1, Poly{777}, modulus));
    const std::vector<Factor> expected{{x, 30001}, {x_plus_1, 777}};
    EXPECT_EQ(libraries::factor(field, f).factors, expected);
    EXPECT_EQ(libraries::squarefree(field, f).factors, (std::vector{expected[1], expected[0]}));
    EXPECT_TRUE(std::ranges::is_permutation(libraries::linear_factors(field, f), expected));
  }
}

// An NTL without NTL_THREADS has one modulus and one set of temporaries for them all.
TEST(Libraries, ThreadsWorkInDifferentFieldsAtOnce) {
  const std::size_t rounds = testing::effort(100);
  std::vector<std::jthread> threads;
  for (const Word p : {Word{2}, Word{2}, (Word{1} << 31) - 1, (Word{1} << 32) + 15})
    threads.emplace_back([rounds, field = Field(p), random = Random(threads.size())]() mutable {
      const Poly f = random.poly(field, field.binary() ? 200 : 16);
      const Factorisation expected = reference::factor(field, f);
      for (std::size_t round = 0; round < rounds; ++round)
        ASSERT_EQ(libraries::factor(field, f), expected) << show(field, f);
    });
}

}  // namespace
}  // namespace polybatch
