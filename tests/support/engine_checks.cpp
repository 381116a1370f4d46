#include "tests/support/engine_checks.hpp"

#include <gtest/gtest.h>

#include <numeric>

#include "host/core/sequence.hpp"
#include "host/libraries/arithmetic.hpp"
#include "host/libraries/linear.hpp"
#include "host/notation/radix.hpp"
#include "host/ops/method.hpp"
#include "tests/support/random.hpp"

namespace polybatch::testing {
namespace {

namespace lib = libraries;

std::string show(Field field, std::initializer_list<PolyView> polys) {
  std::string text = "p = " + std::to_string(field.p());
  for (const PolyView f : polys) text += "; " + ::testing::PrintToString(to_poly(f));
  return text;
}

Poly sparse(Random& random, Field field, int n) {
  Poly f;
  for (int terms = 0; terms < 3; ++terms)
    set_coefficient(field, f, random.below(n + 1), 1 + random.below(field.p() - 1));
  set_coefficient(field, f, n, 1);
  return f;
}

/// Every coefficient is p - 1, which gives the largest sums and the longest carries.
Poly extreme(Field field, int n) {
  Poly f;
  for (int k = n; k >= 0; --k) set_coefficient(field, f, k, field.p() - 1);
  return f;
}

std::array<Poly, 2> planted_pair(Random& random, Field field, int n, std::size_t kind) {
  const auto up_to = [&](int top) { return static_cast<int>(random.below(top + 1)); };
  const int part = up_to(n);
  const Poly factor = random.poly(field, part);
  const auto multiple = [&](int degree) { return lib::mul(field, factor, random.poly(field, degree)); };
  switch (kind % 10) {
    case 0: return {random.poly(field, n), random.poly(field, n)};
    case 1: return {random.poly(field, n), random.poly(field, up_to(n + 1) - 1)};
    case 2: return {multiple(n - part), multiple(up_to(n - part))};
    case 3: return {multiple(n - part), factor};
    case 4: return {sparse(random, field, n), sparse(random, field, up_to(n))};
    case 5: return {random.poly(field, n), random.poly(field, up_to(1) - 1)};
    case 6: return {random.poly(field, up_to(2) - 1), random.poly(field, up_to(2) - 1)};
    case 7: return {extreme(field, n), random.poly(field, n - up_to(1))};
    case 8: return {random.poly(field, n - up_to(n / 8)), random.poly(field, n - up_to(n / 8))};
    default: break;
  }
  // Euclid backwards from the gcd, with quotients of any degree: an abnormal remainder sequence.
  std::array<Poly, 2> pair{random.poly(field, up_to(n / 4)), Poly()};
  for (int room = 0; (room = n - static_cast<int>(degree(field, pair[0]))) > 0;) {
    const Poly quotient = random.poly(field, 1 + up_to(std::min(room - 1, n / 3)));
    pair = {lib::add(field, lib::mul(field, quotient, pair[0]), pair[1]), pair[0]};
  }
  return pair;
}

Poly irreducible_poly(Random& random, Field field, int n) {
  for (;;)
    if (Poly f = random.poly(field, n); lib::irreducible(field, f)) return f;
}

Verdict library_primitive(Field field, PolyView f, GroupOrders& groups) {
  if (!lib::irreducible(field, f) || coefficient(field, f, 0) == 0) return Verdict::no;
  return lib::generates(field, f, groups.of_degree(degree(field, f)));
}

}  // namespace

void check_euclid(Engine& engine, Field field, int n, std::size_t count) {
  Random random(field.p() + n);
  PolyList pairs, with_modulus, gcds, extended, inverses;
  for (std::size_t i = 0; i < count; ++i) {
    auto [f, g] = planted_pair(random, field, n, i);
    if (random.below(2) == 0) std::swap(f, g);
    pairs.push(f);
    pairs.push(g);
    with_modulus.push(f);
    with_modulus.push(g.empty() ? Poly{1} : g);
  }
  std::vector<Word> resultants;
  std::vector<Verdict> exists;
  engine.gcd(pairs, gcds);
  engine.xgcd(pairs, extended);
  engine.resultant(pairs, resultants);
  engine.invmod(with_modulus, inverses, exists);
  ASSERT_EQ(gcds.size(), count);
  ASSERT_EQ(extended.size(), 3 * count);
  for (std::size_t i = 0; i < count; ++i) {
    const PolyView f = pairs[2 * i], g = pairs[2 * i + 1];
    const std::array<Poly, 3> expected = lib::xgcd(field, f, g);
    ASSERT_EQ(to_poly(gcds[i]), expected[0]) << show(field, {f, g});
    for (int k = 0; k < 3; ++k)
      ASSERT_EQ(to_poly(extended[3 * i + k]), expected[k]) << k << ": " << show(field, {f, g});
    ASSERT_EQ(resultants[i], lib::resultant(field, f, g)) << show(field, {f, g});
    const std::optional<Poly> inverse = lib::invmod(field, f, with_modulus[2 * i + 1]);
    ASSERT_EQ(exists[i] == Verdict::yes, inverse.has_value()) << show(field, {f, g});
    ASSERT_EQ(to_poly(inverses[i]), inverse.value_or(Poly())) << show(field, {f, g});
  }
}

void check_modular(Engine& engine, Field field, int n, std::size_t count) {
  Random random(field.p() + n);
  PolyList products, powers, residues, raised;
  for (std::size_t i = 0; i < count; ++i) {
    const int length =
        i % 7 == 3 ? static_cast<int>(random.below(2 * n + 3)) - 1 : n - static_cast<int>(random.below(2));
    const Poly f = i % 5 == 4 ? extreme(field, length) : random.poly(field, length);
    const Poly m = i % 4 == 1 ? sparse(random, field, n) : random.poly(field, i % 29 == 28 ? 0 : n);
    const Poly exponent = random.poly(Field(), i % 8 == 7 ? 66 : static_cast<int>(random.below(12)) - 1);
    for (const Poly& operand : {f, i % 5 == 4 ? f : random.poly(field, n - 1), m}) products.push(operand);
    for (const Poly& operand : {f, exponent, m}) powers.push(operand);
  }
  engine.mulmod(products, residues);
  engine.powmod(powers, raised);
  ASSERT_EQ(residues.size(), count);
  for (std::size_t i = 0; i < count; ++i) {
    const PolyView f = products[3 * i], g = products[3 * i + 1], e = powers[3 * i + 1],
                   m = products[3 * i + 2];
    ASSERT_EQ(to_poly(residues[i]), lib::mulmod(field, f, g, m)) << show(field, {f, g, m});
    ASSERT_EQ(to_poly(raised[i]), lib::powmod(field, f, e, m)) << show(field, {f, e, m});
  }
}

void check_properties(Engine& engine, Field field, int n, std::size_t count) {
  Random random(field.p() + n);
  PolyList polys, irreducibles;
  for (std::size_t i = 0; i < count; ++i)
    polys.push(i % 4 == 3 ? sparse(random, field, n) : random.poly(field, n));
  for (int i = 0; i < 4; ++i) polys.push(irreducible_poly(random, field, n));
  for (int parts = 2; parts <= std::min(n, 5); ++parts) {
    Poly product{1};
    for (int i = 0; i < parts && n % parts == 0; ++i)
      product = lib::mul(field, product, irreducible_poly(random, field, n / parts));
    polys.push(product);
  }

  // Factoring a larger group order could take the whole time budget.
  const bool orders_known = field.binary() ? n <= 600 : n * std::bit_width(field.p()) <= 130;
  GroupOrders groups(field);
  std::vector<Verdict> irreducible, primitive;
  engine.irreducible(polys, irreducible);
  if (orders_known) engine.primitive(polys, groups, primitive);
  for (std::size_t i = 0; i < polys.size(); ++i) {
    ASSERT_EQ(irreducible[i] == Verdict::yes, lib::irreducible(field, polys[i])) << show(field, {polys[i]});
    if (!orders_known) continue;
    ASSERT_EQ(primitive[i],
              irreducible[i] == Verdict::yes ? library_primitive(field, polys[i], groups) : Verdict::no)
        << show(field, {polys[i]});
    if (irreducible[i] == Verdict::yes && coefficient(field, polys[i], 0) != 0) irreducibles.push(polys[i]);
  }
  PolyList orders;
  engine.order(irreducibles, groups, orders);
  for (std::size_t i = 0; i < irreducibles.size(); ++i)
    ASSERT_TRUE(value_of_poly(Field(), orders[i]) ==
                lib::order(field, irreducibles[i], groups.of_degree(n)).value_or(0))
        << show(field, {irreducibles[i]});
}

void check_recurrences(Engine& engine, Field field, int n, std::size_t count) {
  Random random(field.p() + n);
  PolyList sequences, recurrences;
  for (std::size_t i = 0; i < count; ++i) {
    const int terms = n + (n % 2 == 1 && i % 7 == 6 ? 1 : 0);
    std::vector<Word> rare(terms, i % 3 == 0 ? field.p() - 1 : 0);
    if (i % 3 == 2 && terms > 0) rare[random.below(terms)] = 1;
    if (terms < 2 || i % 4 == 3) {
      sequences.push(pack_sequence(field, rare));
    } else {
      operation_named("lfsr").method->coverage.draw({field, terms, random, i}, sequences);
    }
  }
  engine.lfsr(sequences, recurrences);
  ASSERT_EQ(recurrences.size(), count);
  for (std::size_t i = 0; i < count; ++i)
    ASSERT_EQ(to_poly(recurrences[i]), lib::lfsr(field, sequences[i])) << show(field, {sequences[i]});
}

void check_scan(Engine& engine, Field field, const Poly& first, Word count) {
  GroupOrders groups(field);
  std::vector<Poly> expected[2];
  Poly f = first;
  for (Word i = 0; i < count; ++i) {
    if (lib::irreducible(field, f)) {
      expected[0].push_back(f);
      if (library_primitive(field, f, groups) == Verdict::yes) expected[1].push_back(f);
    }
    next_by_value(field, f);
  }
  for (int primitive = 0; primitive < 2; ++primitive) {
    PolyList found;
    engine.scan(first, count, primitive != 0 ? &groups.of_degree(degree(field, first)) : nullptr, found);
    std::vector<Poly> listed(found.size());
    for (std::size_t i = 0; i < found.size(); ++i) listed[i] = to_poly(found[i]);
    ASSERT_EQ(listed, expected[primitive]) << show(field, {first}) << ", primitive " << primitive;
  }
}

std::size_t check_odd_generator(Engine& engine, Field field, int n, bool primitive, Word first, Word count) {
  GroupOrders groups(field);
  const Word p = field.p(), order = groups.of_degree(n).value.get_ui(), span = primitive ? 1024 : 512;
  std::vector<Word> exponents;
  for (Word k = first * span; k < (first + count) * span; ++k) {
    bool taken = !primitive || std::gcd(k, order) == 1;
    for (Word r = 1, rotated = k; r < static_cast<Word>(n) && taken; ++r)
      taken = k < (rotated = static_cast<Word>(__uint128_t{rotated} * p % order));
    if (taken) exponents.push_back(k);
  }
  PolyList values;
  engine.unordered(n, first, count, groups.of_degree(n), values, primitive);
  EXPECT_EQ(values.size(), exponents.size()) << p << "^" << n << " from " << first;
  if (values.size() != exponents.size()) return 0;

  Poly least(n + 1);
  least[1] = least[n] = 1;
  while (library_primitive(field, least, groups) != Verdict::yes) next_by_value(field, least);
  for (std::size_t i = 0; i < values.size(); i += values.size() / 24 + 1) {
    const Poly root = lib::powmod(field, Poly{0, 1}, Poly{exponents[i]}, least);
    Poly sum, power{1};
    for (Word rest = values[i][0]; rest != 0; rest /= p, power = lib::mulmod(field, power, root, least))
      if (rest % p != 0) sum = lib::add(field, sum, lib::mul(field, power, Poly{rest % p}));
    EXPECT_TRUE(sum.empty() && values[i][0] / (order + 1) == 1) << p << "^" << n << ", k = " << exponents[i];
  }
  return values.size();
}

}  // namespace polybatch::testing
