// Whole searches through the library, against NTL and FLINT.
#include <gtest/gtest.h>

#include <numeric>
#include <set>

#include "host/search/checkpoint.hpp"
#include "host/search/plan.hpp"
#include "host/search/result_bitmap.hpp"
#include "tests/search/oracle.hpp"
#include "tests/support/random.hpp"

namespace polybatch::search {
namespace {

using polybatch::testing::effort;
using polybatch::testing::Random;

Options random_options(Random& random) {
  const auto [p, most] =
      std::vector<std::pair<int, int>>{{2, 12}, {2, 12}, {3, 7}, {5, 4}, {31, 2}}[random.below(5)];
  const auto sometimes = [&] { return random.below(4) == 0; };
  const auto up_to = [&](std::int64_t bound) { return static_cast<std::int64_t>(1 + random.below(bound)); };
  Options options{.field = Field(p), .irreducible = random.below(2) == 0, .no_reciprocals = sometimes()};
  const std::int64_t last = up_to(most);
  for (std::int64_t n = sometimes() ? last : up_to(last); n <= last; ++n) options.degrees.push_back(n);
  if (sometimes()) options.limit = random.below(12);
  if (sometimes()) options.weight = up_to(6);
  if (!options.weight) options.least_weight = sometimes();
  if (sometimes()) options.max_weight = options.weight.value_or(0) + up_to(7);
  if (sometimes()) {
    options.exponents.emplace();
    for (std::int64_t e = 0, top = up_to(most); e <= top; ++e)
      if (!sometimes()) options.exponents->push_back(e);
  }
  if (sometimes()) options.start = random.poly(options.field, up_to(last));
  if (sometimes()) options.stop = random.poly(options.field, last);
  if (options.start && options.stop && compare(*options.start, *options.stop) > 0)
    options.start.swap(options.stop);
  return options;
}

Polys sorted(Polys polys) {
  std::ranges::sort(polys, [](const Poly& f, const Poly& g) { return compare(f, g) < 0; });
  return polys;
}

std::vector<Listing> shards_of(Options options, Word shards) {
  std::vector<Listing> parts;
  for (options.shards = shards, options.shard = 1; options.shard <= shards; ++options.shard)
    parts.push_back(list(options));
  return parts;
}

Polys joined(const std::vector<Listing>& parts) {
  Polys all;
  for (const Listing& part : parts) all.insert(all.end(), part.polys.begin(), part.polys.end());
  return all;
}

/// Resumes from a stored copy of one of the positions that the search passed.
void expect_resumes(const Options& options, const Listing& whole, Word which, DeviceKind device) {
  const auto& [position, before] = whole.stops[which % whole.stops.size()];
  const Listing rest = list(options, 1, device, decode(encode({.position = position})).position);
  EXPECT_TRUE(rest.polys == Polys(whole.polys.begin() + before, whole.polys.end()));
  EXPECT_EQ(rest.counts, whole.counts);
}

TEST(Search, EveryCombinationOfOptionsMatchesTheLibraries) {
  Random random(2);
  Oracle oracle;
  for (std::size_t round = 0; round < effort(300); ++round) {
    Options options = random_options(random);
    SCOPED_TRACE(identity(options));
    const Listing whole =
        list(options, 1 + round % 3, round % 10 == 0 ? DeviceKind::reference : DeviceKind::cpu);
    ASSERT_EQ(whole.polys, oracle.expect(options));
    expect_resumes(options, whole, random.word(), DeviceKind::cpu);
    if (!options.limit || options.degrees.size() > 1) {
      ASSERT_EQ(joined(shards_of(options, 2 + round % 4)), whole.polys);
    }
    options.count = true;
    ASSERT_EQ(list(options).counts, whole.counts);
  }
}

TEST(Search, DrawsExactlyWhatQualifies) {
  Random random(3);
  Oracle oracle;
  for (std::size_t round = 0; round < effort(80); ++round) {
    Options options = random_options(random);
    options.degrees = {options.degrees.back()};
    options.limit.reset();
    const Polys all = oracle.expect(options);
    options.random = all.size();
    options.seed = round;
    SCOPED_TRACE(identity(options));
    const Listing drawn = list(options);
    ASSERT_EQ(sorted(drawn.polys), all);
    ASSERT_EQ(list(options, 1, DeviceKind::reference).polys, drawn.polys);
    ASSERT_EQ(joined(shards_of(options, 3)), drawn.polys);
    expect_resumes(options, drawn, random.word(), DeviceKind::cpu);
    ++*options.random;
    ASSERT_THROW(list(options), InputError);
  }
}

TEST(Search, DrawsEachResultEquallyOften) {
  std::map<Poly, double> times;
  Options options{.degrees = {7}, .random = 1};
  for (; options.seed < 900; ++options.seed) ++times[list(options, 1).polys.at(0)];
  ASSERT_EQ(times.size(), 18);
  double chi_squared = 0;
  for (const auto& [f, count] : times) chi_squared += (count - 50) * (count - 50) / 50;
  EXPECT_LT(chi_squared, 47);  // exceeded once in 10,000 by chance
}

TEST(Search, ResultsOfLargeDegreesAndFieldsHold) {
  for (const auto& [p, n] : {std::pair<Word, std::int64_t>{2, 63},
                             {2, 64},
                             {2, 65},
                             {2, 128},
                             {3, 41},
                             {65537, 5},
                             {(Word{1} << 61) - 1, 2},
                             {Word{0} - 59, 1},
                             {Word{0} - 59, 3}}) {
    GroupOrders groups{Field(p)};
    for (int kind = 0; kind < 5; ++kind) {
      Options options{
          .field = Field(p), .degrees = {n}, .irreducible = kind == 1, .limit = 3, .least_weight = kind == 2};
      if (kind >= 3) options.random = 3;
      if (kind == 4) options.max_weight = 7, options.no_reciprocals = true;
      SCOPED_TRACE(identity(options));
      const Polys polys = list(options).polys;
      EXPECT_GE(std::set(polys.begin(), polys.end()).size(), options.least_weight ? 1 : 3);
      for (const Poly& f : polys)
        EXPECT_TRUE(degree(options.field, f) == n && qualifies(options.field, f, kind == 1, groups));
    }
  }
}

TEST(Search, EveryMethodFindsTheSameOfADegree) {
  for (const bool no_reciprocals : {false, true}) {
    Options options{.degrees = {20}, .no_reciprocals = no_reciprocals};
    const Listing ascending = list(options);  // mostly from a bitmap
    EXPECT_EQ(ascending.counts[0], no_reciprocals ? 12000 : 24000);
    EXPECT_TRUE(joined(shards_of(options, 9)) == ascending.polys);  // scanned
    expect_resumes(options, ascending, 2, DeviceKind::cpu);

    options.unordered = true;
    const Listing unordered = list(options);
    EXPECT_TRUE(unordered.polys != ascending.polys && sorted(unordered.polys) == ascending.polys);
    EXPECT_TRUE(joined(shards_of(options, 3)) == unordered.polys);
    expect_resumes(options, unordered, 1, DeviceKind::cpu);
  }
}

TEST(Search, EveryMethodFindsTheSameOverZp) {
  for (Options options :
       {Options{.field = Field(3), .degrees = {13}, .no_reciprocals = true},
        Options{.field = Field(11), .degrees = {6}},
        Options{.field = Field(5), .degrees = {9}, .irreducible = true, .no_reciprocals = true}}) {
    SCOPED_TRACE(identity(options));
    const Listing ascending = list(options);                        // mostly from a bitmap
    EXPECT_TRUE(joined(shards_of(options, 9)) == ascending.polys);  // scanned

    options.unordered = true;
    const Listing unordered = list(options);
    EXPECT_TRUE(unordered.polys != ascending.polys && sorted(unordered.polys) == ascending.polys);
    EXPECT_TRUE(joined(shards_of(options, 3)) == unordered.polys);
    expect_resumes(options, unordered, 1, DeviceKind::cpu);
    options.count = true;
    EXPECT_EQ(list(options).counts, ascending.counts);
  }
}

TEST(Search, VerifiesWhatTheGeneratorCountsOverZp) {
  const Options options{.field = Field(5), .degrees = {9}, .count = true, .unordered = true, .limit = 500};
  GroupOrders groups(options.field);
  for (const Verify verify : {Verify::sample, Verify::all}) {
    LocalWorkers workers(options, groups, {.kind = DeviceKind::cpu}, verify, 1);
    const Summary summary = run(options, groups, workers, {});
    EXPECT_EQ(summary.found, 500U);
    EXPECT_GE(summary.verified, verify == Verify::all ? 500U : 1U);
  }
}

TEST(Search, SlicesOfABitmapAdjoin) {
  const Options options{.field = Field(31), .degrees = {6}};
  Devices devices({.kind = DeviceKind::cpu});
  Engine engine(options.field, devices);
  GroupOrders groups(options.field);
  BitmapCache cache;
  const Word middle = cache.covering(options, 6, 5, true)->end(), count = 5000;
  PolyList read, scanned;
  for (const Word first : {middle - count, middle}) {
    const std::shared_ptr<ResultBitmap> bitmap = cache.covering(options, 6, first, true);
    bitmap->complete(engine, groups.of_degree(6));
    bitmap->read(first, count, read);
  }
  Poly first;
  monic_at(options.field, 6, middle - count, first);
  engine.scan(first, 2 * count, &groups.of_degree(6), scanned);
  EXPECT_FALSE(read.empty());
  EXPECT_TRUE(
      std::ranges::equal(std::span(read.data(), read.words()), std::span(scanned.data(), scanned.words())));

  EXPECT_EQ(cache.covering(options, 6, middle, false)->end(), power(31, 6));
  EXPECT_EQ(cache.covering(options, 6, middle - 1, true), nullptr);
  EXPECT_EQ(cache.covering(options, 7, 0, false), nullptr);
}

TEST(Search, ShardsHoldAboutEqualWork) {
  for (const Listing& part : shards_of({.degrees = {20, 21, 22}, .count = true}, 5))
    EXPECT_GT(std::accumulate(part.counts.begin(), part.counts.end(), Word{0}), 0.6 * 228704 / 5);

  // The generator's work is in the blocks that it does not skip.
  Devices devices({.kind = DeviceKind::cpu});
  Engine engine(Field(), devices);
  GroupOrders groups{Field()};
  PolyList found;
  std::vector<double> live;
  for (Options options{.degrees = {27}, .unordered = true, .shards = 5}; options.shard <= 5;
       ++options.shard) {
    const Segment segment = Plan(options, groups, {}, true).first_of(0);
    live.push_back(0);
    for (Word block = segment.begin.get_ui(); block < segment.end; block += 3) {
      engine.unordered(27, block, 1, groups.of_degree(27), found);
      live.back() += found.empty() ? 0 : 1;
    }
  }
  EXPECT_LT(std::ranges::max(live), 1.4 * std::ranges::min(live));
}

TEST(Search, TheGeneratorSkipsItsEmptyStretches) {
  EXPECT_EQ(list({.degrees = {60}, .unordered = true, .limit = 3, .shard = 999, .shards = 1000}).polys.size(),
            3);
}

TEST(Search, TrinomialsOfHighDegreeComeInReciprocalPairs) {
  Polys expected;
  for (const std::size_t k : {715, 915, 1029, 1252, 1366, 1566}) {
    expected.push_back({1});
    for (const std::size_t exponent : {k, std::size_t{2281}})
      set_coefficient(Field(), expected.back(), exponent, 1);
  }
  EXPECT_EQ(list({.degrees = {2281}, .weight = 3}).polys, expected);
}

TEST(Search, ALimitAppliesToTheShardOfOneDegree) {
  Options options{.degrees = {14}, .shard = 2, .shards = 3};
  const Polys part = list(options).polys;
  options.limit = 4;
  EXPECT_EQ(list(options).polys, Polys(part.begin(), part.begin() + 4));
}

/// Works as a rank does, and can lose a result.
class Together : public LocalWorkers {
 public:
  using LocalWorkers::LocalWorkers;
  Traits traits() const override { return {.workers = 1, .threads = 3, .remote = true}; }
  void find(unsigned, const WorkUnit& unit, UnitResult& result) override {
    find_together(unit, result);
    if (loses && result.found > 0) result.polys.truncate(--result.found), loses = false;
  }
  bool loses = false;
};

TEST(Search, ACompleteSearchChecksItsCount) {
  const Options options{.degrees = {15}};
  GroupOrders groups{Field()};
  Together workers(options, groups, {.kind = DeviceKind::cpu}, Verify::none, 3);
  EXPECT_EQ(list(options, groups, workers).polys, list(options).polys);
  workers.loses = true;
  EXPECT_THROW(list(options, groups, workers), VerificationError);
}

TEST(Search, RefusesAPositionOfAnotherSearch) {
  for (const Position& position :
       {Position{{1, 2}}, Position{{}, SpaceKey{9}, 5}, Position{{}, SpaceKey{8}, 257},
        Position{{}, SpaceKey{8, 0, Method::draw}, 5}})
    EXPECT_THROW(list({.degrees = {8}}, 1, DeviceKind::cpu, position), InputError);
}

}  // namespace
}  // namespace polybatch::search
