// Fields, polynomials and their containers.
#include <gtest/gtest.h>

#include "host/core/records.hpp"
#include "polybatch/error.hpp"
#include "tests/support/random.hpp"

namespace polybatch::testing {
namespace {

TEST(Field, RefusesComposites) {
  for (const Word p : kPrimes) EXPECT_EQ(Field(p).p(), p);
  // 3825123056546413051 passes Miller-Rabin to every base up to 23.
  for (const Word n : {Word{0}, Word{1}, Word{4}, Word{561}, Word{3825123056546413051}, ~Word{0}})
    EXPECT_THROW(Field{n}, InputError) << n;
}

TEST(Poly, ReciprocalReversesTheCoefficients) {
  Random random(1);
  for (const Field field : {Field(), Field(3)}) {
    for (const int n : {-1, 0, 1, 62, 63, 64, 65, 127, 128, 200}) {
      const Poly f = random.poly(field, n);
      Poly expected;
      for (int k = 0; k <= n; ++k) set_coefficient(field, expected, n - k, coefficient(field, f, k));
      EXPECT_EQ(degree(field, f), n);
      EXPECT_EQ(reciprocal(field, f), expected) << n;
    }
  }
}

TEST(PolyList, HoldsWhatWasPushedInEitherLayout) {
  Random random(2);
  PolyList list;
  std::vector<Poly> model;
  for (std::size_t round = 0; round < effort(3000); ++round) {
    const Poly f = random.poly(Field(7), random.below(8) == 0 ? static_cast<int>(random.below(9)) - 1 : 3);
    if (random.below(12) == 0) {
      model.resize(random.below(2) * random.below(model.size() + 1));
      list.truncate(model.size());
    } else if (random.below(4) == 0) {
      *std::copy(f.begin(), f.end(), list.push_rows(1, f.size() + 1)) = 0;
      model.push_back(f);
    } else {
      list.push(f);
      model.push_back(f);
    }
    ASSERT_EQ(list.size(), model.size());
    for (std::size_t i = 0; i < model.size(); ++i) ASSERT_EQ(to_poly(list[i]), model[i]) << round;
  }
}

TEST(PolyList, OneHugePolynomialDoesNotWidenTheRest) {
  PolyList list;
  list.push(Poly(1000, 1));
  for (int i = 0; i < 1000; ++i) list.push_word(1);
  EXPECT_EQ(list.words(), 2000U);
}

TEST(PolyList, StaysAMatrixWhenAModulusFollowsItsResidues) {
  PolyList list;
  for (int i = 0; i < 9; ++i) list.push(Poly(i % 3 == 2 ? 33 : 32, i + 1));
  EXPECT_EQ(list.width(), 33U);
  EXPECT_EQ(to_poly(list[1]), Poly(32, 2));
}

TEST(Records, MayDifferInLength) {
  Records records;
  Word next = 1;
  for (const std::size_t count : {2, 2, 0, 3}) {
    for (std::size_t k = 0; k < count; ++k) records.polys.push_word(next++);
    records.close(count);
  }
  records.polys.push_word(next);
  records.abandon();
  EXPECT_EQ(records.arity(), 0U);
  EXPECT_EQ(records.count(2), 0U);
  EXPECT_EQ(records.at(3, 2)[0], 7U);
  EXPECT_EQ(records.polys.size(), 7U);
}

}  // namespace
}  // namespace polybatch::testing
