// Every operation against its reference version and by identities, and what happens to a wrong result.
#include "host/ops/evaluator.hpp"

#include <gtest/gtest.h>

#include "host/libraries/arithmetic.hpp"
#include "host/notation/notation.hpp"
#include "host/notation/radix.hpp"
#include "tests/support/random.hpp"

namespace polybatch {
namespace {

using libraries::mul;

Records records_of(const std::vector<std::vector<Poly>>& lists) {
  Records records;
  for (const std::vector<Poly>& operands : lists) {
    for (const Poly& f : operands) records.polys.push(f);
    records.close(operands.size());
  }
  return records;
}

Results evaluate(std::string_view name, Field field, const Records& records, Verify verify = Verify::none,
                 DeviceKind kind = DeviceKind::cpu) {
  Devices devices({kind});
  GroupOrders groups(field);
  Evaluator evaluator(operation_named(name), {field, groups}, verify, devices);
  Results results;
  evaluator.run(records, results);
  EXPECT_EQ(evaluator.verified(), verify == Verify::all ? records.size() : 0);
  return results;
}

std::vector<std::string> texts_of(const Results& orders) {
  std::vector<std::string> texts(orders.size());
  for (std::size_t i = 0; i < texts.size(); ++i)
    texts[i] = describe_result({}, operation_named("order").results, orders, i);
  return texts;
}

/// Operands with common and repeated factors, zeros and constants among them.
Records planted(const Operation& operation, Field field, Random& random, bool ragged) {
  // Orders need the primes of p^n - 1, which for a large p are quick to find only at low degree.
  const Word span = field.binary() ? 24 : operation.method->needs_factors && field.p() > 65537 ? 1 : 3;
  const auto draw = [&](Word bound) {
    return random.poly(field, static_cast<std::int64_t>(random.below(bound + 1)));
  };
  std::vector<std::vector<Poly>> lists(testing::effort(40));
  for (std::vector<Poly>& operands : lists) {
    if (operation.operands[0].kind != ValueKind::polynomial) {
      PolyList drawn;
      operation.method->coverage.draw(
          {field, 2 + static_cast<int>(random.below(5)), random, random.below(20)}, drawn);
      operands = {to_poly(drawn[0])};
      continue;
    }
    const Poly common = random.below(2) == 0 ? Poly{1} : draw(span);
    operands.resize(operation.min_operands() + (ragged ? random.below(operation.variadic ? 6 : 2) : 0));
    for (Poly& f : operands)
      f = random.below(12) == 0 ? Poly() : mul(field, common, random.below(6) == 0 ? common : draw(span + 1));
    if (kind_at(operation.operands, 1) == ValueKind::integer)
      operands[1] = random.poly(Field(), static_cast<std::int64_t>(random.below(80)) - 1);
  }
  return records_of(lists);
}

TEST(Evaluator, EveryOperationAgreesWithItsReferenceAndItsTwin) {
  Random random(1);
  for (const Operation& operation : operations())
    for (const Word p : testing::kPrimes)
      for (const bool ragged : {false, true}) {
        if ((ragged && operation.min_operands() == operation.max_operands()) || operation.method->data_set)
          continue;
        if (operation.name == "distance") continue;  // no library has it, and tests/crc covers it
        const Records records = planted(operation, Field(p), random, ragged);
        const Results results = evaluate(operation.name, Field(p), records, Verify::all);
        GroupOrders groups{Field(p)};
        std::vector<PolyView> operands;
        for (std::size_t i = 0; i < records.size(); ++i) {
          if (results.rejection(i) != nullptr) continue;
          Results twin;
          operation.method->library({Field(p), groups}, gather(records, i, operands), twin);
          EXPECT_TRUE(same_result(results, i, twin, 0)) << operation.name << ", " << p << ", " << i;
        }
      }
}

TEST(Evaluator, CofactorsOfManyOperandsGiveTheGcd) {
  Random random(2);
  for (const Word p : testing::kPrimes) {
    const Field field(p);
    const Records records = planted(operation_named("xgcd"), field, random, true);
    const Results bezout = evaluate("xgcd", field, records), gcds = evaluate("gcd", field, records);
    for (std::size_t i = 0; i < records.size(); ++i) {
      ASSERT_EQ(bezout.values.count(i), records.count(i) + 1);
      Poly sum;
      for (std::size_t k = 0; k < records.count(i); ++k)
        sum = libraries::add(field, sum, mul(field, records.at(i, k), bezout.values.at(i, k + 1)));
      EXPECT_EQ(sum, to_poly(bezout.values.at(i, 0)));
      EXPECT_EQ(sum, to_poly(gcds.values.at(i, 0)));
    }
  }
}

TEST(Evaluator, GcdLcmAndResultantFitTogether) {
  Random random(3);
  for (const Word p : testing::kPrimes) {
    const Field field(p);
    const Records pairs = planted(operation_named("gcd"), field, random, false);
    const Results gcds = evaluate("gcd", field, pairs), lcms = evaluate("lcm", field, pairs);
    const Results products = evaluate("mul", field, pairs), resultants = evaluate("resultant", field, pairs);
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      const PolyView d = gcds.values.at(i, 0), product = products.values.at(i, 0);
      EXPECT_EQ(mul(field, d, lcms.values.at(i, 0)), libraries::monic(field, product));
      EXPECT_EQ(resultants.values.at(i, 0).empty(), product.empty() || degree(field, d) > 0);
    }
  }
}

TEST(Evaluator, FactorsMultiplyBack) {
  Random random(4);
  for (const Word p : {Word{2}, Word{3}, Word{65521}, (Word{1} << 31) - 1, Word{0} - 59})
    for (const char* name : {"factor", "squarefree"}) {
      const Field field(p);
      const Poly part = random.poly(field, 20), cube = mul(field, part, mul(field, part, part));
      const Poly f = mul(field, mul(field, cube, cube), random.poly(field, 60));
      const Factorisation found = evaluate(name, field, records_of({{f}})).factorisations[0];
      Poly product{found.unit};
      for (const Factor& factor : found.factors)
        for (std::int64_t k = 0; k < factor.multiplicity; ++k) product = mul(field, product, factor.poly);
      EXPECT_EQ(product, f);
      EXPECT_GE(found.factors.size(), 2U);
    }
}

TEST(Evaluator, OrderIsThePeriodOfTheRegister) {
  std::vector<std::vector<Poly>> lists;
  for (Word f = 3; f < 2048; f += 2) lists.push_back({{f}});
  const auto orders = texts_of(evaluate("order", Field(), records_of(lists)));
  for (std::size_t i = 0; i < lists.size(); ++i) {
    const Word f = lists[i][0][0];
    Word period = 0, state = 1;
    do state = std::min(state << 1, state << 1 ^ f), ++period;
    while (state != 1);
    EXPECT_EQ(orders[i], std::to_string(period)) << f;
  }
}

TEST(Evaluator, OrderOfACoprimeProductIsTheLcm) {
  Random random(5);
  for (const Word p : {2, 3, 251}) {
    const Field field(p);
    for (std::size_t round = 0; round < testing::effort(20); ++round) {
      Poly f = random.poly(field, p == 251 ? 8 : 70), g = random.poly(field, 7);
      for (Poly* h : {&f, &g}) set_coefficient(field, *h, 0, 1);
      if (degree(field, libraries::gcd(field, f, g)) > 0) continue;
      const auto orders = texts_of(evaluate("order", field, records_of({{f}, {g}, {mul(field, f, g)}})));
      EXPECT_EQ(mpz_class(orders[2]), lcm(mpz_class(orders[0]), mpz_class(orders[1])));
    }
  }
}

TEST(Evaluator, RejectsOnlyTheRecordsWithoutAResult) {
  const Poly x{2}, huge = parse_poly(Field(), "x^600000"), other = parse_poly(Field(), "x^600000 + 1");
  const auto rejected = [](const Results& results) {
    std::vector<std::size_t> indices;
    indices.reserve(results.rejections.size());
    for (const Rejection& rejection : results.rejections) indices.push_back(rejection.record);
    return indices;
  };
  using Indices = std::vector<std::size_t>;
  for (const DeviceKind kind : {DeviceKind::cpu, DeviceKind::reference}) {
    const auto run = [&](const char* name, const Records& records) {
      return evaluate(name, Field(), records, Verify::none, kind);
    };
    for (const char* name : {"divmod", "invmod"})
      EXPECT_EQ(rejected(run(name, records_of({{x, {}}, {{}, x}, {{}, {}}}))), (Indices{0, 2}));
    for (const char* name : {"mulmod", "powmod"})
      EXPECT_EQ(rejected(run(name, records_of({{x, {}, x}, {x, x, {}}}))), Indices{1});
    EXPECT_EQ(rejected(run("roots", records_of({{x}, {Poly()}}))), Indices{1});
    EXPECT_EQ(rejected(run("mul", records_of({{huge, huge}, {{}, huge, huge}}))), Indices{0});
  }
  const Results lcms =
      evaluate("lcm", Field(), records_of({{huge, huge}, {huge, other, x}, {huge, other, {}}}));
  EXPECT_EQ(rejected(lcms), Indices{1});
  EXPECT_EQ(to_poly(lcms.values.at(0, 0)), huge);
}

TEST(Evaluator, NamesThePartOnWhichAnUnknownHangs) {
  Random random(6);
  Poly f;
  while (!libraries::irreducible(Field(), f)) f = random.poly(Field(), 1061);
  const Records records = records_of({{f}, {f}, {{0x11d}}});
  const Results verdicts = evaluate("primitive", Field(), records),
                orders = evaluate("order", Field(), records);
  EXPECT_EQ(verdicts.verdicts, (std::vector{Verdict::unknown, Verdict::unknown, Verdict::yes}));
  EXPECT_EQ(texts_of(orders), (std::vector<std::string>{"unknown", "unknown", "255"}));
  ASSERT_EQ(verdicts.notes.size(), 1U);
  EXPECT_EQ(orders.notes, verdicts.notes);
  EXPECT_TRUE(verdicts.notes[0].ends_with(mpz_class((mpz_class(1) << 1061) - 1).get_str()));
}

TEST(Evaluator, AWrongResultShowsTheInputAndBothAnswers) {
  Operation faulty = operation_named("gcd");
  Method method = *faulty.method;
  method.batch = operation_named("lcm").method->batch;
  faulty.method = &method;
  Devices devices({DeviceKind::cpu});
  GroupOrders groups{Field()};
  const std::vector<Poly> right{{7}, {7}}, wrong{{0b10001}, {0b1001}};
  for (const Verify verify : {Verify::sample, Verify::all}) {
    Results results;
    try {
      Evaluator(faulty, {Field(), groups}, verify, devices)
          .run(verify == Verify::all ? records_of({right, wrong}) : records_of({wrong}), results);
      ADD_FAILURE() << "the wrong result passed";
    } catch (const Mismatch& mismatch) {
      EXPECT_EQ(mismatch.record, verify == Verify::all ? 1U : 0U);
      for (const char* part :
           {"input: x^4 + 1; x^3 + 1\n", ": x^6 + x^5 + x^4 + x^2 + x + 1\n", "reference: x + 1"})
        EXPECT_NE(std::string(mismatch.what()).find(part), std::string::npos) << mismatch.what();
    }
  }
}

}  // namespace
}  // namespace polybatch
