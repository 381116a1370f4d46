// Searches for CRCs against the weights of all code words.
#include <gtest/gtest.h>

#include "host/search/checkpoint.hpp"
#include "host/search/crc_audit.hpp"
#include "polybatch/error.hpp"
#include "tests/search/oracle.hpp"
#include "tests/support/random.hpp"

namespace polybatch::search {
namespace {

constexpr Word kLongest = 300;  // past the period of any polynomial of up to 8 bits

/// [length]: the distance, from the fewest columns of the check matrix that sum to each syndrome.
std::vector<Word> distances_by_trellis(Word f) {
  const int n = std::bit_width(f) - 1;
  std::vector<Word> fewest(Word{1} << n, 99), distances{0};
  fewest[0] = 0;
  Word least = 99;
  for (Word bit = 0, column = 1; distances.size() <= kLongest; ++bit) {
    least = std::min(least, fewest[column] + 1);
    if (bit >= static_cast<Word>(n)) distances.push_back(least);
    const std::vector<Word> before = fewest;
    for (Word s = 0; s < fewest.size(); ++s) fewest[s] = std::min(before[s], before[s ^ column] + 1);
    column = std::min(column << 1, column << 1 ^ f);
  }
  return distances;
}

class CrcOracle {
 public:
  Polys expect(const Options& options) {
    Polys all;
    for (const std::int64_t n : options.degrees) {
      Polys polys = candidates(options, n);
      const auto score = [&](const Poly& f) -> Word {
        const std::vector<Word>& distances = of(f[0]);
        if (options.length) return distances[*options.length];
        return std::ranges::count_if(distances, [&](Word distance) { return distance >= *options.distance; });
      };
      Word bar = options.best ? 1 : *options.distance;
      if (options.best)
        for (const Poly& f : in_range(options, polys)) bar = std::max(bar, score(f));
      std::erase_if(polys, [&](const Poly& f) { return score(f) < bar; });
      int least = 99;
      for (const Poly& f : polys) least = std::min(least, std::popcount(f[0]));
      std::erase_if(polys,
                    [&](const Poly& f) { return options.least_weight && std::popcount(f[0]) > least; });
      polys = in_range(options, polys);
      polys.resize(std::min<Word>(polys.size(), options.limit.value_or(polys.size())));
      all.insert(all.end(), polys.begin(), polys.end());
    }
    return all;
  }

 private:
  static Polys in_range(const Options& options, Polys polys) {
    std::erase_if(polys, [&](const Poly& f) { return options.start && compare(f, *options.start) < 0; });
    return polys;
  }

  Polys candidates(const Options& options, std::int64_t n) {
    const Field field;
    Polys polys = all_monic(field, n);
    std::erase_if(polys, [&](const Poly& f) {
      return f[0] % 2 == 0 || (!options.any && !qualifies(field, f, options.irreducible, groups_)) ||
             weight_of(field, f) > options.max_weight.value_or(99) ||
             (options.exponents && !only_uses(field, f, *options.exponents)) ||
             (options.no_reciprocals && compare(f, reciprocal(field, f)) > 0);
    });
    return polys;
  }

  const std::vector<Word>& of(Word f) {
    const auto [known, fresh] = known_.try_emplace(f);
    if (fresh) known->second = distances_by_trellis(f);
    return known->second;
  }

  GroupOrders groups_{Field()};
  std::map<Word, std::vector<Word>> known_;
};

Options random_crc_search(testing::Random& random) {
  const auto sometimes = [&] { return random.below(4) == 0; };
  Options options{.degrees = {static_cast<std::int64_t>(1 + random.below(6)), 7}};
  options.any = random.below(3) != 0;
  options.irreducible = !options.any && random.below(2) == 0;
  const Word kind = random.below(3);
  options.best = kind != 0;
  if (kind != 1) options.distance = 3 + random.below(4);
  if (kind != 2) options.length = 1 + random.below(Word{1} << random.below(8));
  options.no_reciprocals = sometimes();
  options.least_weight = sometimes();
  if (sometimes()) options.max_weight = 3 + random.below(4);
  if (sometimes()) options.exponents = {1, 2, 3, 5};
  if (sometimes()) options.start = Poly{128 + random.below(128)};
  if (sometimes()) options.limit = 1 + random.below(4);
  return options;
}

TEST(CrcSearch, AnyListsEveryPolynomialWithAConstantTerm) {
  for (const Word p : {2, 3}) {
    Options options{.field = Field(p), .degrees = {1, 2, 5}, .any = true};
    Polys all;
    for (const std::int64_t n : options.degrees)
      for (const Poly& f : all_monic(options.field, n))
        if (coefficient(options.field, f, 0) != 0) all.push_back(f);
    EXPECT_EQ(list(options).polys, all);
    options.weight = 4;
    std::erase_if(all, [&](const Poly& f) { return weight_of(options.field, f) != 4; });
    EXPECT_EQ(list(options).polys, all);
  }
}

TEST(CrcSearch, CombinesWithEveryFilterOnEveryPath) {
  testing::Random random(1);
  CrcOracle oracle;
  GroupOrders groups{Field()};
  for (std::size_t round = 0; round < testing::effort(200); ++round) {
    Options options = random_crc_search(random);
    SCOPED_TRACE(identity(options));
    const Polys expected = oracle.expect(options);
    LocalWorkers local(options, groups, {.kind = round % 4 == 0 ? DeviceKind::reference : DeviceKind::cpu},
                       Verify::all, 2);
    ASSERT_EQ(list(options, groups, local).polys, expected);
    if (options.limit) continue;

    Polys parts;
    for (options.shards = 3, options.shard = 1; options.shard <= 3; ++options.shard)
      std::ranges::copy(list(options).polys, std::back_inserter(parts));
    ASSERT_EQ(parts, expected);

    options.shard = options.shards = 1;
    options.degrees = {7};
    const Polys of_last = oracle.expect(options);
    options.random = of_last.size();
    Polys drawn = list(options).polys;
    std::ranges::sort(drawn);
    ASSERT_EQ(drawn, of_last);
  }
}

TEST(CrcSearch, BestResumesFromEveryCheckpoint) {
  const Options options{.degrees = {3, 9, 10}, .any = true, .distance = 5, .best = true};
  const Listing whole = list(options);
  int in_survey = 0;
  for (const auto& [position, delivered] : whole.stops) {
    in_survey += position.surveying && position.space ? 1 : 0;
    const Position stored = decode(encode({.search = identity(options), .position = position})).position;
    ASSERT_EQ(stored, position);
    const Listing rest = list(options, 1, DeviceKind::cpu, stored);
    ASSERT_EQ(rest.polys, Polys(whole.polys.begin() + delivered, whole.polys.end()));
    ASSERT_EQ(rest.counts, whole.counts);
  }
  EXPECT_GT(in_survey, 1);
  EXPECT_THROW(list(options, 1, DeviceKind::cpu, {.bars = {1}}), InputError);
  EXPECT_THROW(list(options, 1, DeviceKind::cpu, {.bars = {1, 2, 3, 4}, .surveying = true}), InputError);
}

TEST(CrcSearch, TheAuditCatchesEitherMistake) {
  GroupOrders groups{Field()};
  CrcAudit audit(groups);
  const Poly ethernet{0x104c11db7};
  audit.begin({.distance = 6, .length = 268}, true);
  EXPECT_NO_THROW(audit.confirm(ethernet, true));
  EXPECT_THROW(audit.confirm(ethernet, false), VerificationError);
  audit.begin({.distance = 11, .length = 22}, true);
  EXPECT_NO_THROW(audit.confirm(ethernet, false));
  EXPECT_THROW(audit.confirm(ethernet, true), VerificationError);
}

}  // namespace
}  // namespace polybatch::search
