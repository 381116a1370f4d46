// The engine's scans and generators, against the counting formulas, the libraries and each other.
#include <algorithm>
#include <numeric>

#include "host/libraries/arithmetic.hpp"
#include "tests/engine/fixture.hpp"

namespace polybatch::testing {
namespace {

Word totient(Word n) {
  Word result = n;
  for (Word q = 2; n > 1; ++q) {
    if (q * q > n) q = n;
    if (n % q == 0) result -= result / q;
    while (n % q == 0) n /= q;
  }
  return result;
}

/// From p^n = the sum of d * count(d) over the divisors d of n.
Word irreducible_count(Word p, int n) {
  Word rest = 1;
  for (int i = 0; i < n; ++i) rest *= p;
  for (int d = 1; d < n; ++d)
    if (n % d == 0) rest -= d * irreducible_count(p, d);
  return rest / n;
}

TEST_P(EngineTest, CompleteScansMatchTheFormulas) {
  for (const auto& [p, top] : {std::pair<Word, int>{2, 21}, {3, 9}, {5, 5}, {7, 4}, {251, 2}}) {
    const Field field(p);
    Engine engine(field, devices_);
    GroupOrders groups(field);
    PolyList found;
    Word size = p;
    for (int n = 1; n <= top; ++n, size *= p) {
      engine.scan(monomial(field, n), size, nullptr, found);
      EXPECT_EQ(found.size(), irreducible_count(p, n)) << p << "^" << n;
      engine.scan(monomial(field, n), size, &groups.of_degree(n), found);
      EXPECT_EQ(found.size(), totient(size - 1) / n) << p << "^" << n;
    }
  }
}

TEST_P(EngineTest, ScansOfUnalignedWindows) {
  Random random(1);
  for (const int n : {14, 32, 33, 41, 63, 64, 65, 128}) {
    Poly first = random.poly(Field(), n);
    first[0] &= ~Word{0x2000};
    for (const Word count : {1, 2, 3, 5, 70, 2500}) check_scan(binary_, Field(), first, count);
  }
  check_scan(binary_, Field(), {~Word{0} - 700, 0b1010}, 1500);  // across a carry into the second word
  for_odd_primes([&](Engine& engine, Field field) {
    const bool small = field.p() < 10;
    Poly first = monomial(field, small ? 12 : 2);
    first[0] = field.p() - (small ? 1 : 50);
    check_scan(engine, field, first, small ? 900 : 300);
  });
}

TEST_P(EngineTest, UnorderedListsWhatTheScanLists) {
  GroupOrders groups((Field()));
  for (const int n : {20, 21, 22}) {
    PolyList part, ascending;
    std::vector<Word> all;
    for (Word first = 0; first < unordered_blocks(n); first += 37) {
      binary_.unordered(n, first, std::min<Word>(37, unordered_blocks(n) - first), groups.of_degree(n), part);
      all.insert(all.end(), part.data(), part.data() + part.size());
    }
    std::sort(all.begin(), all.end());
    binary_.scan(monomial(Field(), n), Word{1} << n, &groups.of_degree(n), ascending);
    EXPECT_TRUE(std::equal(all.begin(), all.end(), ascending.data(), ascending.data() + ascending.size()))
        << n;
  }
}

// Checkpoints store block numbers, so this order must never change: by ascending k, the minimal polynomial
// of alpha^-k, for each k coprime to 2^n - 1 and least among its rotations.
TEST_P(EngineTest, UnorderedKeepsItsOrder) {
  const Field field;
  GroupOrders groups(field);
  for (const int n : {24, 32, 33, 47, 60}) {
    PolyList least, found;
    binary_.scan(monomial(field, n), 1 << 12, &groups.of_degree(n), least);
    const Word order = (Word{1} << n) - 1, first = unordered_blocks(n) / 37, blocks = 3;
    binary_.unordered(n, first, blocks, groups.of_degree(n), found);
    std::size_t next = 0;
    for (Word k = first * 1024; k < (first + blocks) * 1024; ++k) {
      bool taken = std::gcd(k, order) == 1;
      for (int r = 1; r < n; ++r) taken = taken && k < ((k << r | k >> (n - r)) & order);
      if (!taken) continue;
      ASSERT_LT(next, found.size()) << n;
      const Poly root = libraries::powmod(field, Poly{2}, Poly{order - k}, least[0]);
      Poly value;
      for (int i = n; i >= 0; --i)
        value = libraries::add(field, libraries::mulmod(field, value, root, least[0]),
                               Poly(coefficient(field, found[next], i), 1));
      ASSERT_TRUE(value.empty() && degree(field, found[next++]) == n) << n << ", k = " << k;
    }
    EXPECT_EQ(next, found.size()) << n;
    EXPECT_GT(next, 0U) << n;
  }
}

TEST_P(EngineTest, UnorderedOverZpListsWhatTheScanLists) {
  for (const auto& [p, n] : {std::pair<Word, int>{3, 13}, {17, 5}, {103, 3}, {1031, 2}}) {
    const Field field(p);
    Engine engine(field, devices_);
    GroupOrders groups(field);
    const GroupOrder& group = groups.of_degree(n);
    const Word size = group.value.get_ui() + 1;
    for (const bool primitive : {false, true}) {
      PolyList values, ascending;
      engine.unordered(n, 0, unordered_blocks(n, field, primitive), group, values, primitive);
      ASSERT_EQ(values.size(), primitive ? totient(size - 1) / n : irreducible_count(p, n)) << p;
      std::vector<bool> listed(size);
      for (const Word value : std::span(values.data(), values.size())) listed.at(value - size) = true;
      // All are distinct, and a scan of one part in 16 agrees.
      ASSERT_EQ(std::ranges::count(listed, true), values.size()) << p;
      engine.scan(monomial(field, n), size / 16, primitive ? &group : nullptr, ascending);
      EXPECT_EQ(std::count(listed.begin(), listed.begin() + size / 16, true), ascending.size()) << p;
      for (std::size_t i = 0; i < ascending.size(); ++i) {
        Word value = 0;
        for (int k = n - 1; k >= 0; --k) value = value * p + ascending[i][k];
        ASSERT_TRUE(listed[value]) << p << ": " << value;
      }
    }
  }
}

// Each power of p that serves as a modulus, each kind of lanes, and the largest fields.
TEST_P(EngineTest, UnorderedOverZpKeepsItsOrder) {
  for (const auto& [p, n] : {std::pair<Word, int>{3, 16},
                             {3, 27},
                             {3, 32},
                             {5, 10},
                             {5, 26},
                             {7, 22},
                             {11, 12},
                             {13, 16},
                             {67, 10},
                             {251, 7},
                             {257, 7},
                             {46337, 4},
                             {65521, 2}}) {
    const Field field(p);
    Engine engine(field, devices_);
    const bool primitive = n % 4 != 0;
    const Word blocks = unordered_blocks(n, field, primitive);
    std::size_t found = 0;
    for (const Word first : {Word{0}, next_live_block(n, field, primitive, blocks / 7), blocks - 3})
      found += check_odd_generator(engine, field, n, primitive, first, 3);
    EXPECT_GT(found, 0U) << p;
  }
}

TEST_P(EngineTest, SievedWindowsOverZp) {
  Random random(2);
  // Each depth of the sieve, from the middle of one segment into the next, with carries at the end.
  for (const auto& [p, n, count] : {std::tuple<Word, int, Word>{3, 4, 9},
                                    {3, 14, 800},
                                    {3, 40, 300},
                                    {5, 8, 700},
                                    {23, 5, 600},
                                    {251, 4, 600},
                                    {257, 3, 600}}) {
    const Field field(p);
    Engine engine(field, devices_);
    Poly first = libraries::monic(field, random.poly(field, n));
    first[n - 1] = 0;
    for (int k = n / 2; k < n - 1; ++k) first[k] = p - 1;
    check_scan(engine, field, first, count);
  }
}

}  // namespace
}  // namespace polybatch::testing
