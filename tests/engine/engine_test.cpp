// The engine's batches on every instruction set of this machine, against NTL and FLINT.
#include <gtest/gtest.h>

#include "host/engine/words.hpp"
#include "host/libraries/arithmetic.hpp"
#include "host/libraries/factoring.hpp"
#include "tests/engine/fixture.hpp"

namespace polybatch::testing {
namespace {

/// The instruction sets present with their kernels forced, and "" for the engine's own routing.
std::vector<std::string> routes() {
  std::vector<std::string> names{""};
  for (const kernels::CpuPath& path : kernels::cpu_paths())
    if (path.kernels != nullptr) names.push_back(path.name);
  return names;
}

TEST_P(EngineTest, EuclidOverGf2) {
  for (const int n : {1, 2, 3, 7, 8, 31, 32, 33, 62, 63, 64, 65, 127, 128, 129})
    check_euclid(binary_, Field(), n, effort(700));
  // Enough records for a bit-sliced pass. The few that are left over take the packed kernel.
  for (const int n : {191, 192, 255, 256, 511, 512, 1024}) check_euclid(binary_, Field(), n, effort(400));
  check_euclid(binary_, Field(), 4100, 10);
  check_euclid(binary_, Field(), 9000, 4);
}

TEST_P(EngineTest, Recurrences) {
  for (const int n : {0, 1, 2, 7, 63, 64, 65, 128, 255, 256})
    check_recurrences(binary_, Field(), n, effort(640));
  check_recurrences(binary_, Field(), 8191, 8);
  for_odd_primes([](Engine& engine, Field field) {
    for (const int n : {1, 2, 15, 64}) check_recurrences(engine, field, n, effort(field.p() == 3 ? 640 : 50));
    check_recurrences(engine, field, 300, 5);
  });
}

TEST_P(EngineTest, LoneRecordsOverGf2) {
  Devices routed({.kind = DeviceKind::cpu, .isa = GetParam()});
  Engine engine(Field(), routed);
  for (const int n : {1, 2, 5, 30, 31, 32, 33, 62, 63, 64, 65, 94, 95, 96, 127, 128, 255, 511, 1023, 1025}) {
    check_euclid(engine, Field(), n, 10);
    check_modular(engine, Field(), n, 8);
  }
}

TEST_P(EngineTest, LongProductsOverGf2) {
  Random random(1);
  for (const auto& [m, n] :
       {std::pair{1, 1}, {7, 2}, {150, 128}, {256, 256}, {257, 256}, {100, 1900}, {2100, 1990}}) {
    const Poly f = random.poly(Field(), 64 * m - 1),
               g = m == 256 ? Poly(n, ~Word{0}) : random.poly(Field(), 64 * n - m % 64 - 1);
    Poly product(m + n, 1), scratch(kernels::product_scratch_words(as_words(f), as_words(g)));
    devices_.instruction_set().multiply(as_words(f), as_words(g), product.data(), scratch.data());
    ASSERT_TRUE(to_poly(trimmed(product)) == libraries::mul(Field(), f, g)) << m << " by " << n;
  }
}

TEST_P(EngineTest, FactorsOverGf2) {
  Random random(1);
  std::vector<Poly> polys{{}};
  for (Word f = 1; f < 1024; ++f) polys.push_back({f});
  for (const int n : {17, 62, 63, 64, 65, 127, 128, 255, 256, 600}) {
    for (const Poly& low : {Poly{1}, Poly{2}, Poly{3}})  // many factors of one degree, or one many times
      polys.push_back(libraries::add(Field(), monomial(Field(), n), low));
    polys.push_back(monomial(Field(), n));
    for (std::size_t i = 0; i < effort(n < 200 ? 20 : 3); ++i) {
      const Poly f = random.poly(Field(), n / 4), g = libraries::mul(Field(), f, reciprocal(Field(), f));
      polys.push_back(libraries::mul(Field(), g, libraries::mul(Field(), f, random.poly(Field(), n / 4))));
      polys.push_back(random.poly(Field(), n));
    }
  }
  for (const Poly& f : polys)
    ASSERT_EQ(binary_.factor(f), libraries::factor(Field(), f)) << ::testing::PrintToString(f);
}

TEST_P(EngineTest, EuclidOverZp) {
  for_odd_primes([](Engine& engine, Field field) {
    for (const int n : {1, 2, 3, 8, 15, 16, 33, 64}) check_euclid(engine, field, n, effort(50));
    check_euclid(engine, field, 257, 10);
  });
}

TEST_P(EngineTest, EuclidOnEverySmallPair) {
  PolyList pairs, results;
  for (Word i = 0; i < 1 << 12; ++i) {
    pairs.push_word(i / 64);
    pairs.push_word(i % 64);
  }
  binary_.xgcd(pairs, results);
  for (std::size_t i = 0; i < results.size(); ++i)
    ASSERT_EQ(to_poly(results[i]), libraries::xgcd(Field(), pairs[i / 3 * 2], pairs[i / 3 * 2 + 1])[i % 3])
        << i / 3;
}

// Single words with moduli of one degree go to the kernels as they lie.
TEST_P(EngineTest, ProductsOfWordsWithOneModulusDegree) {
  Random random(1);
  for (const int n : {1, 32, 63}) {
    PolyList triples, residues;
    for (int i = 0; i < 600; ++i)
      for (const Word f : {random.word() >> i % 64, random.word(), random.poly(Field(), n)[0]})
        triples.push_word(f);
    binary_.mulmod(triples, residues);
    for (std::size_t i = 0; i < 600; ++i)
      ASSERT_EQ(to_poly(residues[i]),
                libraries::mulmod(Field(), triples[3 * i], triples[3 * i + 1], triples[3 * i + 2]))
          << n << ", " << i;
  }
}

TEST_P(EngineTest, ModularArithmetic) {
  for (const int n : {1, 2, 7, 8, 9, 63, 64, 65, 128, 200})
    check_modular(binary_, Field(), n, effort(n == 63 ? 900 : 60));
  for_odd_primes([](Engine& engine, Field field) {
    for (const int n : {1, 2, 3, 16, 33}) check_modular(engine, field, n, effort(40));
  });
}

// The cheap lanes for p < 256 take only sums that fit 16 bits: these lie on each side of those limits.
TEST_P(EngineTest, SumsAtTheLimitsOfSmallPrimes) {
  for (const auto& [p, n] : {std::pair<Word, int>{181, 2},
                             {191, 2},
                             {61, 17},
                             {61, 18},
                             {17, 240},
                             {17, 241},
                             {251, 262},
                             {251, 263}}) {
    Engine engine(Field(p), devices_);
    check_modular(engine, Field(p), n, 5);
    check_euclid(engine, Field(p), 20, 40);
  }
}

// With IFMA, the longer sum is past what two limbs hold.
TEST_P(EngineTest, SumsAtTheLimitOfLargePrimes) {
  const Field field(Word{0} - 59);
  Engine engine(field, devices_);
  for (const int n : {1359, 1360}) check_recurrences(engine, field, n, 3);
}

TEST_P(EngineTest, WholeVectorsOfOneSize) {
  for_odd_primes([](Engine& engine, Field field) {
    Random random(field.p());
    PolyList pairs, results;
    std::vector<Word> resultants;
    for (int i = 0; i < 2 * 70; ++i) pairs.push(random.poly(field, 29));
    engine.xgcd(pairs, results);
    engine.resultant(pairs, resultants);
    for (std::size_t i = 0; i < 70; ++i) {
      const std::array<Poly, 3> expected = libraries::xgcd(field, pairs[2 * i], pairs[2 * i + 1]);
      for (int k = 0; k < 3; ++k)
        ASSERT_EQ(to_poly(results[3 * i + k]), expected[k]) << field.p() << ", " << i;
      ASSERT_EQ(resultants[i], libraries::resultant(field, pairs[2 * i], pairs[2 * i + 1]))
          << field.p() << ", " << i;
    }
  });
}

TEST_P(EngineTest, PropertiesOverGf2) {
  for (const int n : {1, 2, 3, 4, 6, 8, 12, 15, 16, 24, 31, 32, 33, 60, 63, 64, 65})
    check_properties(binary_, Field(), n, effort(n % 2 == 0 ? 2400 : 30));
  for (const int n : {127, 128, 129, 192, 256, 320, 447})
    check_properties(binary_, Field(), n, effort(n == 128 ? 2400 : 40));
  for (const int n : {448, 449, 512, 521}) check_properties(binary_, Field(), n, 10);
}

// x^(2 * 3^k) + x^(3^k) + 1 is irreducible. The others have only large factors: a pair of reciprocals of
// one degree, which passes all but Rabin's gcd, and a pair of different degrees.
TEST_P(EngineTest, IrreducibilityAtThousandsOfDegrees) {
  if (GetParam() == "portable") GTEST_SKIP() << "slow without carry-less products, and so routed to NTL";
  const auto trinomial = [](int n, int k) {
    Poly f = monomial(Field(), n);
    for (const int power : {k, 0}) set_coefficient(Field(), f, power, 1);
    return f;
  };
  PolyList polys;
  polys.push(trinomial(4374, 2187));
  polys.push(libraries::mul(Field(), trinomial(1279, 216), trinomial(1279, 1063)));
  polys.push(libraries::mul(Field(), trinomial(1279, 216), trinomial(1458, 729)));
  std::vector<Verdict> verdicts;
  binary_.irreducible(polys, verdicts);
  EXPECT_EQ(verdicts, (std::vector{Verdict::yes, Verdict::no, Verdict::no}));
}

TEST_P(EngineTest, PropertiesOverZp) {
  for_odd_primes([](Engine& engine, Field field) {
    for (const int n : {1, 2, 3, 4, 6, 9}) check_properties(engine, field, n, effort(40));
  });
  for (const Word p : {3, 5, 251}) {
    Engine engine(Field(p), devices_);
    for (const int n : {16, 20, p == 3 ? 66 : 21}) check_properties(engine, Field(p), n, effort(40));
  }
}

TEST_P(EngineTest, OrdersBesideAnUnfactoredPart) {
  const Field field(65537);
  static GroupOrders groups(field);
  ASSERT_FALSE(groups.of_degree(64).complete());
  Engine engine(field, devices_);
  PolyList polys;
  for (const Word shift : {0, 1}) {  // (x + shift)^64 - 3
    Poly f{shift, 1};
    for (int i = 0; i < 6; ++i) f = libraries::mul(field, f, f);
    polys.push(libraries::add(field, f, Poly{field.p() - 3}));
  }
  PolyList orders;
  engine.order(polys, groups, orders);
  EXPECT_EQ(to_poly(orders[0]), Poly{64 * 65536});  // 3 generates the units
  EXPECT_TRUE(orders[1].empty());
}

// Enough records for whole and partial passes of the bit-sliced lanes, and for a few left over.
TEST_P(EngineTest, SlicedLanesOverGf3) {
  const Field field(3);
  Engine engine(field, devices_);
  for (const int n : {1, 2, 7, 8, 33, 64}) {
    check_euclid(engine, field, n, effort(n < 10 ? 1060 : 700));
    if (n < 64) check_modular(engine, field, n, effort(n < 10 ? 1060 : 500));
    if (n < 64) check_properties(engine, field, n, effort(n < 10 ? 1060 : 500));
  }
}

TEST_P(EngineTest, EmptyBatchesClearTheirResults) {
  PolyList results;
  results.push_word(1);
  std::vector<Verdict> verdicts(1);
  binary_.gcd({}, results);
  binary_.irreducible({}, verdicts);
  EXPECT_TRUE(results.empty());
  EXPECT_TRUE(verdicts.empty());
}

INSTANTIATE_TEST_SUITE_P(Cpu, EngineTest, ::testing::ValuesIn(routes()),
                         [](const auto& route) { return route.param.empty() ? "routed" : route.param; });

}  // namespace
}  // namespace polybatch::testing
