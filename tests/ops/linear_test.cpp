// lfsr, charpoly, decompose, minpoly and the order of an element: by their definitions, and at sizes past the
// reach of the reference path.
#include <gtest/gtest.h>

#include "host/core/matrix.hpp"
#include "host/core/sequence.hpp"
#include "host/libraries/arithmetic.hpp"
#include "host/libraries/linear.hpp"
#include "host/notation/radix.hpp"
#include "host/ops/draws.hpp"
#include "host/ops/evaluator.hpp"
#include "host/reference/linear.hpp"
#include "polybatch/polybatch.hpp"
#include "tests/support/random.hpp"

namespace polybatch {
namespace {

Results computed(std::string_view name, Field field, const Records& records, Verify verify = Verify::none) {
  Devices devices({DeviceKind::cpu});
  GroupOrders groups(field);
  Results results;
  Evaluator(operation_named(name), {field, groups}, verify, devices).run(records, results);
  return results;
}

Records lone_record(PolyView operand) {
  Records records;
  records.polys.push(operand), records.close(1);
  return records;
}

bool obeys(Word bits, int terms, Word recurrence) {
  for (int i = 0; i + static_cast<int>(std::bit_width(recurrence)) <= terms; ++i)
    if (std::popcount(bits >> i & recurrence) % 2 != 0) return false;
  return true;
}

TEST(Lfsr, NoShorterRecurrenceFitsAnyShortRunOfBits) {
  Records records;
  for (Word sealed = 1; sealed < 2048; ++sealed) records.polys.push_word(sealed), records.close(1);
  const Results results = computed("lfsr", Field(), records, Verify::all);
  for (Word sealed = 1; sealed < 2048; ++sealed) {
    const int terms = static_cast<int>(std::bit_width(sealed)) - 1;
    const Word found = results.values.at(sealed - 1, 1)[0];
    Word least = 1;
    while (!obeys(sealed, terms, least)) ++least;
    EXPECT_TRUE(obeys(sealed, terms, found)) << sealed;
    EXPECT_EQ(std::bit_width(found), std::bit_width(least)) << sealed;
    EXPECT_EQ(value_of_poly(Field(), results.values.at(sealed - 1, 0)), std::bit_width(found) - 1);
  }
}

TEST(Lfsr, ByHalvesItIsStillMasseys) {
  Random random(1);
  for (const auto& [p, terms] : {std::pair<Word, int>{2, 513}, {2, 2500}, {3, 33}, {3, 200}, {kP61, 150}})
    for (std::size_t flavour = 0; flavour < testing::effort(10); ++flavour) {
      PolyList sequence;
      operation_named("lfsr").method->coverage.draw({Field(p), terms, random, flavour}, sequence);
      EXPECT_EQ(libraries::lfsr(Field(p), sequence[0]), reference::lfsr(Field(p), sequence[0]))
          << p << ", " << terms << ", " << flavour;
    }
}

TEST(Lfsr, TheQuickCheckTellsItsRecurrenceFromAnother) {
  Random random(8);
  const Method& method = *operation_named("lfsr").method;
  for (const Field field : {Field(), Field(kP31)}) {
    const Records records = lone_record(random.poly(field, 1000)),
                  other = lone_record(random.poly(field, 1000));
    const PolyView sequence = records.polys[0];
    const Operands operands{std::span(&sequence, 1)};
    EXPECT_TRUE(method.identity(field, operands, computed("lfsr", field, records).values, 0));
    EXPECT_FALSE(method.identity(field, operands, computed("lfsr", field, other).values, 0));
  }
}

TEST(Lfsr, RecoversALongRegister) {
  constexpr std::size_t kLength = 19937, kTap = 881;
  Random random(2);
  std::vector<Word> bits(2 * kLength + 5);
  for (std::size_t i = 0; i < bits.size(); ++i)
    bits[i] = i < kLength ? random.below(2) : bits[i - kLength] ^ bits[i - kLength + kTap];
  Poly trinomial;
  for (const std::size_t k : {kLength, kTap, std::size_t{0}}) set_coefficient(Field(), trinomial, k, 1);
  EXPECT_EQ(to_poly(computed("lfsr", Field(), lone_record(pack_sequence(Field(), bits))).values.at(0, 1)),
            trinomial);
}

TEST(Charpoly, PackedRowsAgreeWithFlintAtEveryWidth) {
  Random random(3);
  for (const int n : {2, 31, 63, 64, 65, 128, 129, 192}) {
    Records records;
    for (std::size_t flavour = 0; flavour < (n > 65 ? 4 : testing::effort(12)); ++flavour)
      ops::draw_matrix({Field(), n, random, flavour}, records.polys), records.close(1);
    const Results results = computed("charpoly", Field(), records);
    for (std::size_t i = 0; i < records.size(); ++i)
      EXPECT_EQ(to_poly(results.values.at(i, 0)), libraries::charpoly(Field(), records.polys[i]))
          << n << ", " << i;
  }
}

TEST(Charpoly, OfACompanionMatrixInDisguise) {
  Random random(4);
  for (const std::size_t n : {std::size_t{300}, std::size_t{513}, kMaxMatrixSize}) {
    const Poly f = random.poly(Field(), n);
    std::vector<Word> a(n * n);
    for (std::size_t i = 0; i < n; ++i) a[i * n + n - 1] = coefficient(Field(), f, i);
    for (std::size_t i = 1; i < n; ++i) a[i * n + i - 1] = 1;
    for (std::size_t step = 0; step < 4 * n; ++step) {
      const std::size_t i = random.below(n), j = (i + 1 + random.below(n - 1)) % n;
      for (std::size_t k = 0; k < n; ++k) a[i * n + k] ^= a[j * n + k];
      for (std::size_t k = 0; k < n; ++k) a[k * n + j] ^= a[k * n + i];
    }
    EXPECT_EQ(to_poly(computed("charpoly", Field(), lone_record(pack_matrix(Field(), n, a))).values.at(0, 0)),
              f);
  }
}

TEST(Decompose, AgreesWithTheDefinitionAndFillsTheSpace) {
  Random random(5);
  for (const Word p : {Word{2}, Word{3}, kP61})
    for (std::size_t flavour = 0; flavour < testing::effort(12); ++flavour) {
      Records records;
      ops::draw_matrix({Field(p), 17, random, flavour}, records.polys), records.close(1);
      std::size_t dimension = 0;
      const Results results = computed("decompose", Field(p), records, Verify::all);
      for (const Component& component : results.components[0]) dimension += component.basis.size();
      EXPECT_EQ(dimension, 17U);
    }
}

TEST(Order, OfAnElementIsItsFirstPowerThatIsOne) {
  Random random(6);
  for (const auto& [p, top] : {std::pair<Word, Word>{2, 8}, {3, 4}, {7, 3}}) {
    const Field field(p);
    Records records;
    Poly f;
    for (std::size_t i = 0; i < testing::effort(300); ++i) {
      if (i % 4 == 0) f = random.poly(field, static_cast<std::int64_t>(random.below(top + 1)));
      if (i % 5 != 0)
        records.polys.push(random.poly(field, static_cast<std::int64_t>(random.below(top + 3)) - 1));
      records.polys.push(f), records.close(i % 5 != 0 ? 2 : 1);
    }
    const Results results = computed("order", field, records, Verify::all);
    for (std::size_t i = 0; i < records.size(); ++i) {
      const Poly g = records.count(i) == 2 ? to_poly(records.at(i, 0)) : poly_x(field);
      const PolyView m = records.at(i, records.count(i) - 1);
      const Poly one = libraries::remainder(field, Poly{1}, m);
      Word e = 1;
      for (Poly h = libraries::remainder(field, g, m); h != one && e < 400; ++e)
        h = libraries::mulmod(field, h, g, m);
      EXPECT_EQ(results.verdict(i), e < 400 ? Verdict::yes : Verdict::no) << p << ", " << i;
      EXPECT_EQ(value_of_poly(Field(), results.values.at(i, 0)), e % 400) << p << ", " << i;
    }
  }
}

// At these degrees a power goes by compositions, on FLINT and on NTL. x is a fifth power in the field of the
// minimal polynomial of one.
TEST(Order, ShortcutsAtHighDegreeAgreeWithThePlainPower) {
  const Field field(kP31);
  Random random(7);
  for (const int n : {100, 204}) {
    GroupOrder group{0, {5}};
    mpz_ui_pow_ui(group.value.get_mpz_t(), field.p(), n);
    group.unfactored = --group.value;
    mpz_remove(group.unfactored.get_mpz_t(), group.value.get_mpz_t(), group.primes[0].get_mpz_t());
    PolyList modulus;
    ops::draw_irreducible({field, n, random, std::nullopt}, modulus);
    const Poly fifth_power = libraries::powmod(field, random.poly(field, n - 1), Poly{5}, modulus[0]);
    EXPECT_EQ(libraries::generates(field, libraries::minpoly(field, fifth_power, modulus[0]), group),
              Verdict::no);
    Poly g;
    while (g.empty() || libraries::powmod(field, g, words_of(group.value / 5), modulus[0]) == Poly{1})
      g = random.poly(field, n - 1);
    EXPECT_EQ(libraries::generates(field, libraries::minpoly(field, g, modulus[0]), group), Verdict::unknown);
  }
}

TEST(Lengths, SayHowMuchOfARowCounts) {
  Context context;
  const std::vector<Word> bits{0b1000'1111'0101'1 | Word{1} << 40, 0b10, 0}, terms{13, 2, 0};
  const std::vector<Column> found = context.compute("lfsr", {{.words = bits, .lengths = terms}});
  EXPECT_TRUE(std::ranges::equal(found[0].values.words, Poly{4, 2, 0}));
  EXPECT_TRUE(std::ranges::equal(found[1].values.words, Poly{0b10011, 0b101, 1}));
  const std::vector<Word> matrices{0b10, 0b111, 1, 9}, sizes{2, 1};
  EXPECT_TRUE(std::ranges::equal(context.compute("charpoly", {{matrices, 2, {}, sizes}})[0].values.words,
                                 Poly{0b111, 0b11}));

  Context seven(7);
  const std::vector<Word> swap{0, 1, 1, 0}, too_long{5};
  EXPECT_EQ(seven.compute("decompose", {{swap, 4}})[0].components[0],
            (std::vector<Component>{{{{1, 1}}, {{1, 6}}}, {{{6, 1}}, {{1, 1}}}}));
  EXPECT_THROW(seven.compute("charpoly", {{swap, 2}}), InputError);
  EXPECT_THROW(seven.compute("lfsr", {{swap, 4, {}, too_long}}), InputError);
  EXPECT_THROW(seven.compute("lfsr", {{matrices, 4}}), InputError);
  EXPECT_THROW(seven.compute("factor", {{swap, 4, {}, too_long}}), InputError);
}

}  // namespace
}  // namespace polybatch
