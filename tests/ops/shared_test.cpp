// The batch gcd by every method, against its definition.
#include "host/shared/shared.hpp"

#include <gtest/gtest.h>

#include "host/libraries/arithmetic.hpp"
#include "tests/support/random.hpp"

namespace polybatch {
namespace {

using libraries::gcd, libraries::mul;

/// Products from a small pool of factors, with duplicates, powers and constants.
PolyList data_set(Field field, std::size_t count, std::size_t zeros, testing::Random& random) {
  std::vector<Poly> pool(count + 1), polys(count);
  for (Poly& f : pool)
    f = random.poly(field, static_cast<std::int64_t>(random.below(field.binary() ? 70 : 5)));
  for (Poly& f : polys) {
    f = random.poly(field, 0);
    for (Word k = random.below(4); k-- > 0;) f = mul(field, f, pool[random.below(pool.size())]);
  }
  for (std::size_t k = 0; k < std::min(zeros, count); ++k) polys[(count / 2 + k) % count].clear();
  PolyList list;
  for (const Poly& f : polys) list.push(f);
  return list;
}

Poly by_definition(Field field, const PolyList& polys, std::size_t i) {
  Poly others{1};
  for (std::size_t j = 0; j < polys.size(); ++j)
    if (j != i) others = mul(field, others, polys[j]);
  return gcd(field, polys[i], others);
}

TEST(Shared, EveryMethodMeetsTheDefinition) {
  testing::Random random(1);
  Devices cpu({DeviceKind::cpu}), plain({DeviceKind::reference});
  for (const Word p : {Word{2}, Word{3}, Word{65521}, Word{0} - 59})
    for (const std::size_t count : {0, 1, 2, 3, 5, 8, 33})
      for (const std::size_t zeros : {0, 0, 1, 2}) {
        const Field field(p);
        const PolyList polys = data_set(field, count, zeros, random);
        SharedFactors shared(field, Verify::all, cpu, 1 + count % 3);
        const PolyList found[] = {shared.parts(polys, SharedMethod::tree),
                                  shared.parts(polys, SharedMethod::all_pairs),
                                  shared.parts(polys, SharedMethod::factoring),
                                  SharedFactors(field, Verify::none, plain, 2).parts(polys)};
        for (std::size_t i = 0; i < count; ++i) {
          const Poly expected = by_definition(field, polys, i);
          for (const PolyList& parts : found)
            EXPECT_EQ(to_poly(parts[i]), expected) << p << ": " << i << " of " << count;
        }
        EXPECT_GE(shared.verified(), 3 * count);
      }
}

// Long enough for transforms near the root, where 513 records leave one half with a single record.
TEST(Shared, ATallTreeAgreesWithFactoring) {
  testing::Random random(3);
  Devices cpu({DeviceKind::cpu});
  for (const std::size_t count : {513, 900}) {
    const PolyList polys = data_set(Field(), count, 0, random);
    SharedFactors shared(Field(), Verify::none, cpu, 2);
    const PolyList tree = shared.parts(polys, SharedMethod::tree),
                   factored = shared.parts(polys, SharedMethod::factoring);
    for (std::size_t i = 0; i < count; ++i) ASSERT_EQ(to_poly(tree[i]), to_poly(factored[i])) << i;
  }
}

TEST(Shared, PairsAreThoseWithACommonFactor) {
  testing::Random random(2);
  Devices cpu({DeviceKind::cpu});
  for (const Word p : {2, 65521})
    for (const auto& [count, zeros] : {std::pair{0, 0}, {1, 1}, {9, 1}, {9, 2}, {300, 0}}) {
      const Field field(p);
      const PolyList polys = data_set(field, count, zeros, random);
      std::vector<std::tuple<std::size_t, std::size_t, Poly>> expected, found;
      for (int i = 0; i < count; ++i)
        for (int j = i + 1; j < count; ++j)
          if (Poly d = gcd(field, polys[i], polys[j]); degree(field, d) != 0)
            expected.emplace_back(i, j, std::move(d));
      SharedFactors shared(field, Verify::sample, cpu, 3);
      for (const SharedMethod method : {SharedMethod::tree, SharedMethod::all_pairs}) {
        found.clear();
        shared.pairs(polys, shared.parts(polys, method),
                     [&](std::size_t i, std::size_t j, PolyView d) { found.emplace_back(i, j, to_poly(d)); });
        EXPECT_TRUE(found == expected) << p << ", " << count;
      }
    }
}

}  // namespace
}  // namespace polybatch
