// What a sample checks, and with what. The budget is filled or emptied by hand, so no clock decides a result.
#include <gtest/gtest.h>

#include "host/libraries/arithmetic.hpp"
#include "host/ops/evaluator.hpp"
#include "tests/support/random.hpp"

namespace polybatch {
namespace {

class Sample : public ::testing::Test {
 protected:
  void SetUp() override {
    devices_.budget().charge(-1000);
    seen.clear();
  }

  /// A copy of an operation, which the test may alter through `method_`.
  void take(std::string_view name) {
    operation_ = operation_named(name);
    real = operation_.method;
    method_ = *real;
    operation_.method = &method_;
    method_.reference = [](const Domain& domain, Operands a, Results& results) {
      seen.push_back(to_poly(a[0]));
      real->reference(domain, a, results);
    };
  }

  void add(const std::vector<Poly>& operands) {
    for (const Poly& f : operands) records_.polys.push(f);
    records_.close(operands.size());
  }

  /// How many were verified, or the message.
  std::string run(Field field = {}) {
    GroupOrders groups(field);
    Evaluator evaluator(operation_, {field, groups}, Verify::sample, devices_);
    Results results;
    try {
      evaluator.run(records_, results);
    } catch (const Mismatch& mismatch) {
      return mismatch.what();
    }
    return std::to_string(evaluator.verified());
  }

  static double too_dear(Field, Operands) { return 1e9; }

  static inline const Method* real = nullptr;
  static inline std::vector<Poly> seen;  // the first operands that reached the reference path, in order
  Devices devices_{{DeviceKind::cpu}};
  Operation operation_;
  Method method_;
  Records records_;
  testing::Random random_{1};
};

TEST_F(Sample, StartsWithEveryKindAndChecksNoRecordTwice) {
  take("gcd");
  const Poly rare = random_.poly(Field(), 900);
  for (int i = 0; i < 1000; ++i)
    add({i == 777 ? rare : random_.poly(Field(), 63), random_.poly(Field(), 63)});
  EXPECT_EQ(run(), "1000");
  EXPECT_TRUE(seen[0] == rare || seen[1] == rare);
  std::ranges::sort(seen);
  EXPECT_EQ(std::ranges::adjacent_find(seen), seen.end());
}

TEST_F(Sample, GivesARareVerdictEveryOtherTurn) {
  take("irreducible");
  for (int i = 0; i < 3000; ++i) add({random_.poly(Field(), 63)});
  EXPECT_EQ(run(), "3000");
  seen.resize(40);
  EXPECT_EQ(std::ranges::count_if(seen, [](const Poly& f) { return libraries::irreducible(Field(), f); }),
            20);
}

TEST_F(Sample, ChecksNothingOnAnEmptyBudget) {
  take("gcd");
  add({{0b110}, {0b11}});
  devices_.budget().charge(1e6);
  EXPECT_EQ(run(), "0");
}

TEST_F(Sample, AsksTheLibrariesAboutDearResultsUnlessTheyComputedThem) {
  take("gcd");
  method_.seconds = too_dear;
  method_.library_gain = [](Field, Operands) { return 1e18; };
  method_.library = operation_named("lcm").method->library;
  // Long enough for the narrowest lanes to take a batch of them.
  const std::vector<Poly> pair{{1, 0, 0, 0, 0, 0, 0, 0, 1}, {2, 0, 0, 0, 0, 0, 0, 0, 1}};
  add(pair);
  EXPECT_EQ(run(Field(65521)), "0");  // a lone record over Z_p goes to them
  for (int i = 0; i < 500; ++i) add(pair);
  EXPECT_TRUE(run(Field(65521)).ends_with("\n  NTL or FLINT: x^16 + 3*x^8 + 2"));
  method_.library = real->library;
  EXPECT_EQ(run(Field(65521)), "501");
}

TEST_F(Sample, ChecksDearProductsAndDivisionsByAnIdentity) {
  static std::size_t spoiled = 0;
  for (const Word p : testing::kPrimes)
    for (const char* name : {"mul", "divmod"}) {
      SCOPED_TRACE(std::string(name) + " mod " + std::to_string(p));
      const Field field(p);
      devices_.budget().charge(-1000);
      take(name);
      method_.seconds = too_dear;
      method_.batch = nullptr;
      records_.clear();
      add({random_.poly(field, 300), random_.poly(field, 100)});
      EXPECT_EQ(run(field), "1");
      method_.library = [](const Domain& domain, Operands a, Results& results) {
        Results right;
        real->library(domain, a, right);
        std::vector<Poly> values;
        values.reserve(right.values.count(0));
        for (std::size_t k = 0; k < right.values.count(0); ++k)
          values.push_back(to_poly(right.values.at(0, k)));
        Poly& f = values[spoiled % values.size()];
        set_coefficient(domain.field, f, 50, coefficient(domain.field, f, 50) == 0 ? 1 : 0);
        results.append(values);
      };
      for (spoiled = 0; spoiled < 2; ++spoiled)
        EXPECT_TRUE(run(field).ends_with("modulo a small polynomial"));
    }
}

}  // namespace
}  // namespace polybatch
