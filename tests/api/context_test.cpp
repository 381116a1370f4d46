// The public interface, against the libraries.
#include <gtest/gtest.h>

#include "host/libraries/arithmetic.hpp"
#include "polybatch/polybatch.hpp"
#include "tests/support/random.hpp"

namespace polybatch {
namespace {

using Words = std::vector<Word>;

TEST(Context, BatchesOfAnyWidthAgreeWithTheLibraries) {
  testing::Random random(1);
  for (const Word p : {Word{2}, Word{251}, Word{0} - 59}) {
    const Field field(p);
    Context context(p, {.threads = 3});
    const Word span = p == 2 ? 128 : 5;
    const std::size_t rows = 7000, wide = context.width_for(span - 1), narrow = wide / 2;
    Words f(rows * wide), g(rows * narrow), d(f.size(), 1), u = d, v = d;
    for (const Polys batch : {Polys{f, wide}, Polys{g, narrow}})
      for (std::size_t i = 0; i < rows; ++i) {
        const Word size = random.below(span / wide * batch.width + 1);
        std::ranges::copy(random.poly(field, static_cast<std::int64_t>(size) - 1), batch[i].begin());
      }
    std::vector<Answer> answers(rows);
    context.xgcd({f, wide}, {g, narrow}, {d, wide}, {u, wide}, {v, wide});
    context.irreducible({g, narrow}, answers);
    for (std::size_t i = 0; i < rows; i += 7) {
      const auto row = [&](const Words& words) {
        return to_poly(trimmed(ConstPolys{words, words.size() / rows}[i]));
      };
      ASSERT_EQ((std::array{row(d), row(u), row(v)}), libraries::xgcd(field, row(f), row(g)))
          << p << ", " << i;
      ASSERT_EQ(answers[i] == Answer::yes, libraries::irreducible(field, row(g))) << p << ", " << i;
    }
    context.gcd({f, wide}, {g, narrow}, {f, wide});
    EXPECT_TRUE(f == d);
  }
}

TEST(Context, PairsOfSingleWordsKeepTheirPlaces) {
  testing::Random random(1);
  Context context(2, {.threads = 2});
  for (const std::size_t rows : {1, 511, 512, 523, 20'001}) {
    Words f(rows), g(rows), d(rows), u(rows), v(rows);
    for (Words* words : {&f, &g}) std::ranges::generate(*words, [&] { return random.word(); });
    context.xgcd({f, 1}, {g, 1}, {d, 1}, {u, 1}, {v, 1});
    for (std::size_t i = 0; i < rows; ++i) {
      const auto row = [i](const Words& words) { return to_poly(trimmed({&words[i], 1})); };
      ASSERT_EQ((std::array{row(d), row(u), row(v)}), libraries::xgcd(Field(), row(f), row(g))) << i;
    }
  }
}

TEST(Context, SearchesCountsAndStops) {
  Context context;
  Words found;
  const auto keep = [&](ConstPolys polys) {
    found.insert(found.end(), polys.words.begin(), polys.words.end());
    return true;
  };
  EXPECT_EQ(context.search({.degree = 5}, keep), 6U);
  EXPECT_EQ(context.search({.degree = 127, .limit = 1, .weight = 3}, keep), 1U);
  EXPECT_EQ(found, (Words{0x25, 0x29, 0x2f, 0x37, 0x3b, 0x3d, 3, Word{1} << 63}));
  EXPECT_EQ(context.count({.degree = 16}), 2048U);
  EXPECT_EQ(Context(3).count({.degree = 6, .irreducible = true}), 116U);

  std::size_t calls = 0;
  EXPECT_GT(context.search({.degree = 60}, [&](ConstPolys) { return ++calls < 2; }), 1U);
  EXPECT_EQ(calls, 2U);
  EXPECT_THROW(context.search({.degree = 8}, [](ConstPolys) -> bool { throw std::range_error("mine"); }),
               std::range_error);
}

TEST(Context, SaysWhyAnAnswerIsUnknown) {
  std::vector<std::string> notes;
  Context context(2, {.on_note = [&](const std::string& note) { notes.push_back(note); }});
  const Words f = context.parse("x^1061 + x^10 + x^3 + x + 1");
  Answer answer = Answer::no;
  context.primitive({f, f.size()}, {&answer, 1});
  EXPECT_EQ(answer, Answer::unknown);
  ASSERT_EQ(notes.size(), 1U);
  EXPECT_TRUE(notes[0].starts_with("2^1061 - 1"));
}

TEST(Context, ReadsAndWritesNotations) {
  EXPECT_EQ(Context().parse("8,4,3,2", "taps"), Words{0x11d});
  EXPECT_EQ(Context(7).format(Words{1, 0, 3, 0}), "3*x^2 + 1");
  EXPECT_EQ(Context(7).format({}), "0");
}

TEST(Context, RefusesBadArgumentsAndStaysUsable) {
  EXPECT_THROW(Context(4), InputError);
  for (const Settings& settings :
       {Settings{.device = "abacus"}, {.verify = "some"}, {.factors = {"15"}}, {.factors = {"q"}}})
    EXPECT_THROW(Context(2, settings), InputError);
  Context context(5);
  const Words f{1, 1}, unreduced{5, 1};
  Words d(2);
  EXPECT_THROW(context.gcd({f, 2}, {unreduced, 2}, {d, 2}), InputError);
  EXPECT_THROW(context.gcd({f, 2}, {f, 1}, {d, 2}), InputError);
  EXPECT_THROW(context.gcd({f, 0}, {f, 2}, {d, 2}), InputError);
  EXPECT_THROW(context.gcd({f, 2}, {f, 2}, {std::span(d).first(1), 1}), InputError);
  EXPECT_THROW(context.irreducible({f, 2}, {}), InputError);
  EXPECT_THROW(context.format(unreduced), InputError);
  EXPECT_THROW(context.format(f, "hex"), InputError);
  EXPECT_THROW(context.parse("x^"), InputError);
  EXPECT_THROW(context.count({.degree = -1}), InputError);
  context.gcd({}, {}, {});
  context.gcd({f, 2}, {f, 2}, {d, 2});
  EXPECT_EQ(d, f);
}

TEST(Context, ConvertsValuesAtP) {
  const Context seven(7);
  EXPECT_EQ(seven.from_integer(std::vector<std::uint64_t>{3 * 49 + 1, 0}),
            (std::vector<std::uint64_t>{1, 0, 3}));
  const std::vector<std::uint64_t> large{5, 0, 9};
  EXPECT_EQ(seven.to_integer(seven.from_integer(large)), large);
  EXPECT_THROW(seven.to_integer(large), InputError);
}

TEST(Context, ListsWhatFitsInMemory) {
  Context binary;
  const Column all = binary.list({.limit = 1, .options = {{"degree", "63,64"}}});
  EXPECT_EQ(std::vector(all.values.words.begin(), all.values.words.end()),
            (std::vector<std::uint64_t>{0x8000000000000003, 0, 0x1b, 1}));
  EXPECT_EQ(binary.list({.degree = 20, .options = {{"exponents", "1..19"}}}).values.size(), 24000);
  EXPECT_THROW(binary.list({.degree = 60}), TooLarge);
}

TEST(Context, KnowsWhichCallsAreBrief) {
  Context binary;
  const std::vector<std::uint64_t> one{0x11d}, many(1 << 20, 0x11d);
  EXPECT_TRUE(binary.brief("primitive", {{one}}));
  EXPECT_FALSE(binary.brief("primitive", {{many}}));
  EXPECT_FALSE(binary.brief("factor", {{std::span(many).first(1000), 1000}}));
  EXPECT_FALSE(binary.brief("distance", {{one}}));
}

}  // namespace
}  // namespace polybatch
