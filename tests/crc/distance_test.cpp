// The exact methods against plain enumeration, counts of all code words, and bounds from coding theory.
#include <gtest/gtest.h>

#include "host/crc/effort.hpp"
#include "host/crc/four_terms.hpp"
#include "host/crc/information_sets.hpp"
#include "host/crc/meet_in_the_middle.hpp"
#include "tests/crc/support.hpp"

namespace polybatch::crc {
namespace {

constexpr std::size_t kAmple = 1 << 26, kScarce = 16 << 10;

std::vector<Word> values(const std::vector<Bound>& bounds) {
  std::vector<Word> numbers;
  numbers.reserve(bounds.size());
  for (const Bound& bound : bounds) numbers.push_back(bound.value);
  return numbers;
}

Distances plain_distances(std::optional<Word> effort = {}) { return {plain_method(), effort}; }

Poly product(std::initializer_list<Word> factors) {
  Poly f{1};
  for (const Word factor : factors) f = libraries::mul(Field(), f, Poly{factor});
  return f;
}

TEST(Distance, IsTheLeastWeightOfAllCodeWords) {
  Multiples multiples;
  Distances distances = fast_distances(multiples);
  for (Word f = 1; f < 512; f += 2) {
    const Crc crc({&f, 1}, f == 1 ? 1 : period_below({&f, 1}, 512));
    const std::vector<Bound> profile = distances.profile(crc);
    int least = 64;
    for (Word length = 1, word = 0, step = 1; length <= 11; ++length) {
      for (; step >> length == 0; ++step) {
        word ^= f << std::countr_zero(step);
        least = std::min(least, std::popcount(word));
      }
      const Bound distance = distances.at_length(crc, length);
      ASSERT_EQ(distance.value, least) << f << " at " << length;
      ASSERT_TRUE(distance.exact);
      ASSERT_EQ(distance.witness.size(), least);
      ASSERT_EQ(std::ranges::count_if(profile, [&](const Bound& bound) { return bound.value >= length; }),
                std::max(least - 2, 0));
    }
  }
}

TEST(Distance, ProfilesAndWitnessesAreThoseOfPlainEnumeration) {
  testing::Random random(1);
  Multiples multiples;
  Distances fast = fast_distances(multiples), plain = plain_distances();
  for (std::size_t round = 0; round < testing::effort(300); ++round) {
    const Poly f = random_crc(random, 2 + round % 19);
    const Crc crc(f, period_below(f, 1 << 21));
    if (crc.weight % 2 == 1 && crc.width > 14 && crc.period % 5 == 0) continue;  // may have no trinomial
    ASSERT_EQ(fast.profile(crc), plain.profile(crc)) << f[0];
    const Word length = 1 + random.below(Word{1} << random.below(crc.width));
    ASSERT_EQ(fast.at_length(crc, length), plain.at_length(crc, length)) << f[0] << " at " << length;
  }
}

TEST(Distance, EveryMethodFindsTheSameMultipleInAnyMemory) {
  testing::Random random(2);
  Multiples multiples;
  for (std::size_t round = 0; round < testing::effort(30); ++round) {
    Poly f = random_crc(random, 12 + round % 15);
    if (round % 4 == 3) f = libraries::mul(Field(), random_crc(random, 7), product({0x1f, 0x1f, 0x9}));
    const Crc crc(f, period_below(f, 1 << 14));
    Word below = crc.period != 0 ? crc.period : 1 << 14;
    for (int terms = 3; terms < std::min(crc.weight, 10); ++terms) {
      if (!crc.allows(terms)) continue;
      const Multiple least = multiples.least(crc, terms, below);
      const Word near = least.empty() ? below : std::min(below, 2 * least[0]);
      SCOPED_TRACE(std::to_string(f[0]) + " with terms " + std::to_string(terms));
      ASSERT_TRUE(reference::divides_sum(f, least));
      for (const std::size_t bytes : {kAmple, kScarce}) {
        ASSERT_EQ(MeetInTheMiddle<Word>(f, terms, bytes).least(1, below), least);
        if (terms != 4) continue;
        ASSERT_EQ(FourTerms<Word>(crc, bytes).least(near), least);
        ASSERT_EQ(FourTerms<__uint128_t>(crc, bytes).least(least.empty() ? below : least[0] + 1), least);
      }
      if (near < 60) {
        ASSERT_EQ(InformationSets<__uint128_t>(crc).least(terms, below), least);
      }
      if (!least.empty()) below = least[0];
    }
  }
}

TEST(Distance, KnownProfiles) {
  Multiples multiples;
  Distances distances = fast_distances(multiples);
  const Poly ethernet = from_koopman(0x82608edb), golay{0xc75};
  EXPECT_EQ(values(distances.profile({ethernet, 0xffffffff})),
            (std::vector<Word>{4294967263, 91607, 2974, 268, 171, 91, 57, 34, 21, 12, 10, 10, 10}));
  EXPECT_EQ(values(distances.profile({golay, 23})), std::vector<Word>(5, 12));
  // A BCH code that corrects two errors has distance 5 for its whole period. These are the minimal
  // polynomials of a primitive element of GF(2^16) and of its cube.
  const Poly bch = product({0x1002d, 0x10173});
  EXPECT_EQ(values(distances.profile({bch, 65535}, 5)), std::vector<Word>(3, 65535 - 32));
}

TEST(Distance, ADivisorWithoutTrinomialsSparesTheSearch) {
  Multiples multiples;
  // x^28 + x^3 + 1 is primitive, and a search of its period would take many seconds and much memory.
  const Poly f = product({0x1f, 0x10000009});
  const Word period = (1 << 28) - 1;
  EXPECT_EQ(values(fast_distances(multiples).profile({f, period}, 4)), std::vector<Word>(2, period - 32));

  testing::Random random(3);
  for (std::size_t round = 0; round < testing::effort(200); ++round) {
    const Poly g = libraries::mul(Field(), random_crc(random, 11), random_crc(random, 4 + round % 3));
    const Crc crc(g, period_below(g, 1 << 18));
    if (!crc.allows(3)) continue;
    ASSERT_EQ(multiples.least(crc, 3, crc.period), MeetInTheMiddle<Word>(g, 3, kAmple).least(1, crc.period));
  }
}

TEST(Distance, ANumberBeyondTheEffortIsALowerBound) {
  testing::Random random(4);
  Multiples ample, scarce(kScarce);
  int inexact = 0;
  for (std::size_t round = 0; round < testing::effort(40); ++round) {
    const Poly f = random_crc(random, 16 + round % 6);
    const Crc crc(f, period_below(f, 1 << 22));
    const Word effort = round == 0 ? 1 : Word{1} << (8 + round % 10);
    const std::vector<Bound> whole = fast_distances(ample).profile(crc);
    const std::vector<Bound> part = fast_distances(scarce, effort).profile(crc);
    ASSERT_EQ(part, plain_distances(effort).profile(crc)) << f[0];
    ASSERT_EQ(part.size(), whole.size());
    for (std::size_t i = 0; i < part.size(); ++i) {
      ASSERT_TRUE(part[i].exact ? part[i] == whole[i]
                                : part[i].value >= 1 && part[i].value <= whole[i].value);
      inexact += part[i].exact ? 0 : 1;
    }
    const Bound bound = fast_distances(ample, effort).at_length(crc, 40);
    const Bound distance = fast_distances(ample).at_length(crc, 40);
    ASSERT_TRUE(bound.exact ? bound == distance : bound.value <= distance.value);
  }
  EXPECT_GT(inexact, 40);
}

TEST(Distance, WideCrcsShowAPlantedMultiple) {
  testing::Random random(5);
  Multiples multiples;
  for (const Word width : {33, 63, 64, 65, 82, 127, 128}) {
    // f is what is left of a sparse polynomial after a small factor is divided out.
    Poly f;
    Multiple planted;
    for (bool divides = false; !divides;) {
      planted = {
          width + 6, width - random.below(9), 20 + random.below(4), 10 + random.below(9), 1 + random.below(9),
          0};
      Poly sparse;
      for (const Word exponent : planted) set_coefficient(Field(), sparse, exponent, 1);
      const auto [quotient, rest] = libraries::divmod(Field(), sparse, Poly{0x65});
      f = quotient;
      divides = rest.empty();
    }
    const Crc crc(f, period_below(f, 1000));
    const Bound distance = fast_distances(multiples).at_length(crc, 7);
    EXPECT_EQ(distance.witness, planted) << width;
    EXPECT_EQ(fast_distances(multiples, 3000).profile(crc), plain_distances(3000).profile(crc)) << width;
  }
}

TEST(Distance, EveryMethodCanBeStopped) {
  struct Stop {};
  const StepListener listener([](std::string_view /*step*/, double /*fraction*/) { throw Stop(); });
  const Poly f{0x259c84cba6426349, 0xad93d23594c93659, 1};
  const Crc crc(f, 0);
  // Each of these would take hours.
  EXPECT_THROW(MeetInTheMiddle<__uint128_t>(f, 3, kAmple).least(1, Word{1} << 40), Stop);
  EXPECT_THROW(FourTerms<__uint128_t>(crc, kScarce).least(1 << 22), Stop);
  EXPECT_THROW(MeetInTheMiddle<__uint128_t>(f, 6, kAmple).least(1, 1 << 20), Stop);
  EXPECT_THROW(InformationSets<__uint128_t>(crc).least(20, 300), Stop);
}

TEST(Distance, TheLongestLengthsDoNotOverflow) {
  Multiples multiples;
  Distances distances = fast_distances(multiples, 1000);
  const Poly f = from_koopman(0x800000000000000d);  // primitive
  EXPECT_EQ(distances.profile({f, kUnlimited})[0], (Bound{kUnlimited - 64, true, {kUnlimited, 0}}));
  EXPECT_EQ(distances.at_length({f, kUnlimited}, kUnlimited - 64), (Bound{3, false}));
  EXPECT_EQ(distances.at_length({f, kUnlimited}, kUnlimited - 63).value, 2);
  const Poly wide{0x87, 0, 1};  // primitive too
  EXPECT_EQ(distances.profile({wide, 0})[0], (Bound{kUnlimited - 128, false}));
  EXPECT_EQ(distances.at_length({wide, 0}, kUnlimited), (Bound{2, false}));
}

}  // namespace
}  // namespace polybatch::crc
