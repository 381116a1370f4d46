// The parts of a search that need no engine: numbering, prefilters, the shuffle, formulas, checkpoints.
#include <gtest/gtest.h>

#include "host/search/audit.hpp"
#include "host/search/checkpoint.hpp"
#include "host/search/formulas.hpp"
#include "host/search/pacer.hpp"
#include "host/search/prefilter.hpp"
#include "tests/search/oracle.hpp"
#include "tests/support/random.hpp"

namespace polybatch::search {
namespace {

using polybatch::testing::effort;
using polybatch::testing::Random;

TEST(Candidates, AreNumberedInAscendingOrder) {
  Random random(1);
  for (std::size_t round = 0; round < effort(300); ++round) {
    const auto [p, most] = std::vector<std::pair<int, int>>{{2, 9}, {3, 5}, {5, 4}}[round % 3];
    const Field field(p);
    const auto n = static_cast<std::int64_t>(1 + random.below(most));
    std::vector<std::int64_t> exponents;
    for (std::int64_t e = 0; e <= n + 1; ++e)
      if (round % 2 == 0 || random.below(3) > 0) exponents.push_back(e);
    Shape shape{static_cast<std::int64_t>(1 + random.below(n + 1)),
                static_cast<std::int64_t>(1 + random.below(n + 2))};
    if (round % 2 == 1) shape.exponents = exponents;
    shape.seeks_often = random.below(2) == 0;
    SCOPED_TRACE("round " + std::to_string(round));

    const Candidates candidates(field, n, shape);
    Candidate walked, sought;
    Poly written;
    Word rank = 0;
    for (const Poly& f : all_monic(field, n)) {
      ASSERT_EQ(candidates.below(f).get_ui(), rank);
      const std::int64_t weight = weight_of(field, f);
      if (weight < shape.min_weight || weight > shape.max_weight || !only_uses(field, f, exponents) ||
          (n > 1 && coefficient(field, f, 0) == 0))
        continue;
      candidates.seek(rank, sought);
      rank++ == 0 ? void(walked = sought) : candidates.advance(walked);
      for (const Candidate& candidate : {sought, walked}) {
        candidates.write(candidate, written);
        ASSERT_EQ(written, f);
      }
    }
    ASSERT_EQ(candidates.size().get_ui(), rank);
  }
}

TEST(Candidates, RanksOutgrowAWord) {
  for (const Word p : {Word{2}, Word{0} - 59}) {
    const Candidates candidates(Field(p), 300, {101, 101});
    const mpz_class rank = candidates.size() * 5 / 7;
    Candidate candidate;
    Poly f;
    candidates.seek(rank, candidate);
    candidates.advance(candidate);
    candidates.write(candidate, f);
    EXPECT_EQ(weight_of(Field(p), f), 101);
    EXPECT_TRUE(candidates.below(f) == rank + 1);
  }
}

TEST(Prefilter, RejectsMostCandidatesButNoResult) {
  struct Case {
    Word p;
    std::int64_t first, last, weight;
  };
  for (const auto [p, first, last, weight] :
       {Case{2, 2, 100, 3}, {2, 2, 17, 5}, {2, 601, 601, 3}, {3, 2, 24, 3}, {7, 2, 10, 3}}) {
    const Field field(p);
    GroupOrders groups(field);
    Prefilter prefilter(field, last);
    Word all = 0, kept = 0;
    for (std::int64_t n = first; n <= last; ++n) {
      const Candidates candidates(field, n, {1, weight});
      Candidate candidate;
      Poly f;
      for (Word rank = 0; rank < candidates.size(); ++rank, ++all) {
        candidates.seek(rank, candidate);
        candidates.write(candidate, f);
        if (prefilter.rejects(n, candidate, nullptr)) {
          ASSERT_FALSE(libraries::irreducible(field, f)) << p << " " << n << " " << rank;
        } else if (prefilter.rejects(n, candidate, &groups.of_degree(1))) {
          ASSERT_FALSE(n < 200 && qualifies(field, f, false, groups)) << p << " " << n << " " << rank;
        } else {
          ++kept;
        }
      }
    }
    EXPECT_LT(2 * kept, all) << p;
  }
}

TEST(Shuffle, IsAPermutation) {
  for (const Word size : {1, 2, 1000, 65536, 65537, 131072}) {
    const Shuffle shuffle(size, 7);
    std::vector<bool> seen(size);
    for (Word i = 0; i < size; ++i) {
      mpz_class index = i;
      shuffle.apply(index);
      ASSERT_TRUE(index < size && !seen[index.get_ui()]);
      seen[index.get_ui()] = true;
    }
  }
}

TEST(Shuffle, SpreadsPairsEvenly) {
  // The first two values fall into 4 x 4 cells, by their top digit and by their lowest.
  for (const mpz_class& size : {mpz_class(1 << 10), mpz_class(100'000), mpz_class(power(3, 90) * 4)}) {
    for (const bool top : {true, false}) {
      constexpr int kSeeds = 1600;
      double cells[16] = {}, chi_squared = 0;
      for (Word seed = 0; seed < kSeeds; ++seed) {
        const Shuffle shuffle(size, seed);
        Word cell = 0;
        for (mpz_class index : {0, 1}) {
          shuffle.apply(index);
          cell = 4 * cell + (top ? mpz_class(4 * index / size) : mpz_class(index % 4)).get_ui();
        }
        ++cells[cell];
      }
      for (const double count : cells) chi_squared += (count - 100) * (count - 100) / 100;
      EXPECT_LT(chi_squared, 44) << size.get_str();  // exceeded once in 10,000 by chance
    }
  }
}

TEST(Formulas, CountWhatTheLibrariesFind) {
  Oracle oracle;
  for (const auto& [p, most] : {std::pair{2, 12}, {3, 6}, {5, 4}, {13, 2}}) {
    GroupOrders groups{Field(p)};
    for (std::int64_t n = 1; n <= most; ++n) {
      for (int flags = 0; flags < 4; ++flags) {
        const Options options{
            .field = Field(p), .degrees = {n}, .irreducible = flags % 2 == 1, .no_reciprocals = flags > 1};
        const GroupOrder* group = options.irreducible ? nullptr : &groups.of_degree(n);
        EXPECT_EQ(expected_count(options.field, n, group, options.no_reciprocals).get_ui(),
                  oracle.expect(options).size())
            << identity(options);
      }
    }
  }
}

TEST(Auditor, CatchesAWrongResultAndAMissingOne) {
  const Options options{.degrees = {5}};
  GroupOrders groups{Field()};
  const WorkUnit unit{std::make_shared<Space>(options, SpaceKey{5}), 0, 32};
  const auto audit = [&](std::initializer_list<Word> words, Verify verify) -> std::string {
    PolyList found;
    for (const Word f : words) found.push_word(f);
    try {
      reference::Budget budget;
      return std::to_string(Auditor(options, groups, budget).check(unit, found, verify, kLanes));
    } catch (const VerificationError& error) {
      return error.what();
    }
  };
  EXPECT_EQ(audit({0x25, 0x29, 0x2f, 0x37, 0x3b, 0x3d}, Verify::all), "6");
  EXPECT_EQ(audit({0x25, 0x29, 0x2f, 0x3b, 0x3d}, Verify::all),
            "the search left out x^5 + x^4 + x^2 + x + 1, but the reference path finds that it is primitive");
  EXPECT_EQ(audit({0x23}, Verify::sample),
            "the search listed x^5 + x + 1, but the reference path finds that it is not primitive");
  EXPECT_EQ(audit({0x23}, Verify::none), "0");
}

// The reference path would take 35 ms at this degree, which is more than a short run has.
TEST(Auditor, AsksTheLibrariesAboutADearResultUnlessTheyComputedIt) {
  const Options options{.degrees = {2800}, .irreducible = true};
  GroupOrders groups{Field()};
  const WorkUnit unit{std::make_shared<Space>(options, SpaceKey{2800}), 0, 0};
  Poly square;
  for (const int k : {2800, 2, 0}) set_coefficient(Field(), square, k, 1);
  PolyList found;
  found.push(square);
  reference::Budget budget;
  EXPECT_EQ(Auditor(options, groups, budget).check(unit, found, Verify::sample, kPacked | kLibrary), 0U);
  EXPECT_THROW(Auditor(options, groups, budget).check(unit, found, Verify::sample, kPacked),
               VerificationError);
}

TEST(Pacer, StartsSmallGrowsAndBoundsMemory) {
  const Options options{.degrees = {40}};
  GroupOrders groups{Field()};
  const Segment segment = Plan(options, groups, {}, true).first_of(0);
  const auto sizes = [&](Workers::Traits traits, double seconds_each) {
    Pacer pacer(options);
    std::vector<Word> counts;
    for (mpz_class next = segment.begin; counts.size() < 30; next += counts.back()) {
      counts.push_back(pacer.size(segment, next, traits));
      pacer.record({segment.space, next, counts.back()}, seconds_each * counts.back(), 100, 100 * 20);
    }
    return counts;
  };
  const Word window = scan_size(Field(), 40);
  EXPECT_LT(sizes({}, 1e-9).front(), window / 4);
  EXPECT_GE(sizes({}, 1e-9).back(), window);
  EXPECT_LE(sizes({}, 1e-4).back(), 10'000);
  EXPECT_LE(sizes({.workers = 256}, 1e-9).back() / 40 * 20 * 512, 64 << 20);
  const GpuPortion portion = GpuPortion::of_largest_card(1.0 / 8);
  EXPECT_EQ(sizes({.gpu = true, .portion = portion}, 1e-4).back(), 1U << 24);
  GpuPortion shared = portion;
  shared.seconds = 0.1;
  EXPECT_LE(sizes({.gpu = true, .portion = shared}, 1e-4).back(), 10'000);
}

TEST(Ranks, ShareOutTheGpusOfTheirMachine) {
  EXPECT_EQ(share_gpus({0, 1, 2, 5}, 1, 2), (std::vector{1, 5}));
  EXPECT_EQ(share_gpus({3, 4}, 2, 3), std::vector{3});
  EXPECT_TRUE(share_gpus({}, 1, 2).empty());
}

TEST(Checkpoint, ReadsWhatItWroteAndNothingElse) {
  const Checkpoint checkpoint{
      "primitive p=2 n=3..200", {{2, 2, 6}, SpaceKey{6, 3, Method::list}, power(7, 40), 5}, {99, 1234}};
  const std::string bytes = encode(checkpoint);
  EXPECT_TRUE(decode(bytes) == checkpoint);
  EXPECT_TRUE(decode(encode({})) == Checkpoint{});
  EXPECT_THROW(decode(bytes + "\n"), InputError);
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    EXPECT_THROW(decode(bytes.substr(0, at)), InputError) << at;
    for (int bit = 0; bit < 8; ++bit) {
      std::string changed = bytes;
      changed[at] = static_cast<char>(changed[at] ^ 1 << bit);
      EXPECT_THROW(decode(changed), InputError) << at;
    }
  }
}

}  // namespace
}  // namespace polybatch::search
