// Distances and searches for CRCs through the public headers.
#include <gtest/gtest.h>

#include "polybatch/polybatch.hpp"

namespace polybatch {
namespace {

using Words = std::vector<std::uint64_t>;

TEST(CrcLibrary, GivesLengthsAndDistancesWithTheirWitnesses) {
  Context binary(2, {.verify = "all"});
  // x^8 + x^2 + x + 1 is x + 1 times a primitive polynomial, and 0xc75 generates the Golay code.
  const Words polys{0x107, 0x101, 0xc75};
  const Column lengths = binary.compute("distance", {{polys}}).at(0);
  EXPECT_EQ(lengths.kind, ValueKind::bounds);
  EXPECT_EQ(lengths.bounds, (std::vector<std::vector<Bound>>{std::vector<Bound>(2, {119, true, {127, 0}}),
                                                             {},
                                                             std::vector<Bound>(5, {12, true, {23, 0}})}));
  const std::vector<Column> at_12 =
      binary.compute("distance", {{polys}}, {{"length", "12"}, {"witness", ""}});
  ASSERT_EQ(at_12.size(), 2);
  EXPECT_EQ(at_12[0].kind, ValueKind::bound);
  for (std::size_t row = 0; const std::uint64_t distance : {4, 2, 7}) {
    EXPECT_EQ(at_12[0].bounds[row].at(0).value, distance);
    EXPECT_EQ(at_12[1].bounds[row++].at(0).witness.size(), distance);
  }
}

TEST(CrcLibrary, RefusesWhatIsNoCrc) {
  const Words polys{0x107, 0x106};
  EXPECT_THROW(Context().compute("distance", {{polys}}), InputError);
  EXPECT_THROW(Context().compute("distance", {{Words{1, 0, 2}, 3}}), InputError);  // of degree 129
  EXPECT_THROW(Context().compute("distance", {{Words{0x107}}}, {{"length", "0"}}), InputError);
  EXPECT_THROW(Context(3).compute("distance", {{Words{1, 1}, 2}}), InputError);
}

TEST(CrcLibrary, ASearchListsWhatDistanceAccepts) {
  Context binary;
  const auto list = [&](const Options& options) {
    Words polys;
    binary.search({.degree = 11, .options = options}, [&](ConstPolys found) {
      for (std::size_t i = 0; i < found.size(); ++i) polys.push_back(found[i][0]);
      return true;
    });
    return polys;
  };
  const Words all = list({{"any", ""}});
  ASSERT_EQ(all.size(), 1024);
  // No polynomial of odd weight has distance 4 past 5 * 2^7 - 11 = 629 data bits, and some do at 624.
  for (const auto& [distance, length] : {std::pair{3U, 700}, {4, 624}, {4, 630}, {5, 20}, {6, 9}}) {
    const Options at{{"length", std::to_string(length)}};
    const Column distances = binary.compute("distance", {{all}}, at).at(0);
    Words expected;
    for (std::size_t i = 0; i < all.size(); ++i)
      if (distances.bounds[i][0].value >= distance) expected.push_back(all[i]);
    EXPECT_FALSE(expected.empty());
    EXPECT_EQ(list({{"any", ""}, {"distance", std::to_string(distance)}, *at.begin()}), expected) << length;
  }
}

}  // namespace
}  // namespace polybatch
