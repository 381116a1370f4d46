// The kernels for long polynomials over GF(2), and the table of small residues, against NTL.
#include <gtest/gtest.h>

#include <set>

#include "host/engine/conjugates.hpp"
#include "host/engine/engine.hpp"
#include "host/engine/long_arithmetic.hpp"
#include "host/engine/long_irreducibility.hpp"
#include "host/engine/words.hpp"
#include "host/libraries/arithmetic.hpp"
#include "kernels/cpu/cpu.hpp"
#include "kernels/cpu/residue_table.hpp"
#include "polybatch/error.hpp"
#include "tests/support/random.hpp"

namespace polybatch::testing {
namespace {

Poly with_terms(std::initializer_list<int> exponents) {
  Poly f;
  for (const int e : exponents) set_coefficient(Field(), f, e, 1);
  return f;
}

/// f(x + 1), which is irreducible when f is, and has many more terms.
Poly translated(PolyView f) {
  Poly g;
  for (std::int64_t k = degree(Field(), f); k >= 0; --k)
    g = libraries::add(Field(), libraries::mul(Field(), g, Poly{3}),
                       trimmed(Poly{coefficient(Field(), f, k)}));
  return g;
}

/// The best instruction set, and on x86 also the one of processors without VPCLMULQDQ.
class LongKernelsTest : public ::testing::TestWithParam<bool> {
 protected:
  void SetUp() override {
    if (cpu_.long_kernels.vector_words == 0) GTEST_SKIP() << "no carry-less instruction";
#if defined(__x86_64__) && defined(POLYBATCH_SIMD)
    if (GetParam()) cpu_ = kernels::kAvx2;
#endif
  }

  /// With `terms` - 2 random exponents from `lowest` up.
  Poly sparse(int n, int terms, int lowest) {
    Poly f = with_terms({n, lowest, 0});
    while (weight_of(f) < terms) set_coefficient(Field(), f, lowest + random_.below(n - lowest), 1);
    return f;
  }
  Poly dense(int n) {
    Poly f = random_.poly(Field(), n);
    f[0] |= 1;
    return f;
  }

  Devices devices_{{.kind = DeviceKind::cpu}};
  kernels::InstructionSet cpu_ = devices_.instruction_set();
  Random random_{1};
  Allowances allowances_;
};

TEST_P(LongKernelsTest, Products) {
  for (std::size_t i = 0; i < effort(150); ++i) {
    const Poly f = dense(static_cast<int>(random_.below(i % 10 == 0 ? 90'000 : 4000)));
    const Poly g = i % 7 == 0 ? Poly(f.size(), ~Word{0}) : dense(static_cast<int>(random_.below(6000)));
    ASSERT_TRUE(packed_product(cpu_, f, g) == libraries::mul(Field(), f, g))
        << f.size() << " by " << g.size();
  }
}

TEST_P(LongKernelsTest, CofactorsAreTheClassicalOnes) {
  for (std::size_t i = 0; i < effort(600); ++i) {
    const auto draw = [&] { return random_.poly(Field(), random_.below(i % 2 == 0 ? 140 : 900)); };
    Poly f = draw(), g = i % 3 == 0 ? libraries::add(Field(), f, draw()) : draw();
    if (const Poly common = draw(); i % 5 == 0)
      for (Poly* h : {&f, &g}) *h = libraries::mul(Field(), *h, common);
    if (i % 7 == 0) g = sparse(900, 5, 1);  // large quotients
    Poly scratch(kernels::single_scratch_words(static_cast<int>(std::max(f.size(), g.size()))), ~Word{0});
    const kernels::Words operands[] = {as_words(f), as_words(g)};
    kernels::Words results[3];
    cpu_.single(kernels::Op::xgcd, operands, results, scratch.data());
    const std::array<Poly, 3> expected = libraries::xgcd(Field(), f, g);
    for (int k = 0; k < 3; ++k) ASSERT_TRUE(to_poly(as_view(results[k])) == expected[k]) << "pair " << i;
    ASSERT_TRUE(packed_gcd(cpu_, f, g) == expected[0]) << "pair " << i;
  }
}

TEST_P(LongKernelsTest, PowersUnderEveryReduction) {
  std::set<LongRing::Reduction> seen;
  for (std::size_t i = 0; i < effort(240); ++i) {
    // Degrees and gaps lie on either side of the ends of words, vectors and tiles.
    const auto near_edge = [&](int most) {
      return 128 * (1 + static_cast<int>(random_.below(most))) + static_cast<int>(random_.below(4)) - 2;
    };
    const int n = 256 + near_edge(24),
              gap = i % 2 == 0 ? near_edge(n / 128 - 1) : 1 + static_cast<int>(random_.below(n - 100));
    const Poly m =
        i % 8 == 0 ? dense(n) : sparse(n, i % 3 != 0 ? 3 : 4 + static_cast<int>(random_.below(20)), gap);
    const Poly f = dense(static_cast<int>(random_.below(2 * n))), e{(random_.word() & 0x300000f) | 1 << 26};
    seen.insert(LongRing(cpu_, m, LongRing::Modulus::exactly).reduction());
    ASSERT_TRUE(long_power(cpu_, f, e, m, allowances_) == libraries::powmod(Field(), f, e, m))
        << "degree " << n << ", " << weight_of(m) << " terms, gap " << gap;
  }
  EXPECT_EQ(seen.size(), 3);
  for (const int n : {64, 65, 127, 128, 191, 255, 256, 257}) {
    for (const Poly& m : {dense(n), with_terms({n, 0}), with_terms({n, n - 1, 0})})
      for (const Poly& f : {Poly(), m, dense(3 * n)})
        ASSERT_TRUE(long_power(cpu_, f, Poly{999}, m, allowances_) ==
                    libraries::powmod(Field(), f, Poly{999}, m))
            << n;
  }
}

TEST_P(LongKernelsTest, CompositionsGiveTheConjugates) {
  const Poly m = dense(1500);
  CheckedRing ring(cpu_, m, LongRing::Modulus::exactly, allowances_);
  Conjugates conjugates(ring);
  ASSERT_TRUE(conjugates.composes(1001 / 2));
  EXPECT_TRUE(ring.leave(conjugates.at(1001)) == libraries::powmod(Field(), Poly{2}, with_terms({1001}), m));
}

TEST_P(LongKernelsTest, FindsThePublishedTrinomials) {
  LongIrreducibility irreducible(cpu_);
  for (const auto& [n, expected] :
       {std::pair<int, std::vector<int>>{607, {105, 147, 273}}, {1279, {216, 418}}}) {
    std::vector<int> found;
    for (int k = 1; k <= n / 2; ++k)
      if (irreducible(with_terms({n, k, 0}))) found.push_back(k);
    EXPECT_EQ(found, expected);
  }
  EXPECT_TRUE(irreducible(with_terms({19937, 881, 0})));
  EXPECT_TRUE(irreducible(with_terms({9689, 9689 - 84, 0})));
  EXPECT_TRUE(irreducible(translated(with_terms({1279, 216, 0}))));
}

TEST_P(LongKernelsTest, FindsFactorsOfEverySize) {
  LongIrreducibility irreducible(cpu_);
  const Poly large = with_terms({607, 105, 0});
  for (int d = 1; d < 70; ++d) {
    Poly small;
    while (!libraries::irreducible(Field(), small)) small = dense(d);
    EXPECT_FALSE(irreducible(libraries::mul(Field(), large, small))) << d;
  }
  // Factors of one degree pass all but the last gcds.
  const Poly two = libraries::mul(Field(), large, with_terms({607, 147, 0}));
  EXPECT_FALSE(irreducible(two));
  EXPECT_FALSE(irreducible(libraries::mul(Field(), two, with_terms({607, 273, 0}))));
  EXPECT_FALSE(irreducible(libraries::mul(Field(), large, large)));
  EXPECT_TRUE(irreducible(with_terms({2 * 729, 729, 0})));
  for (int k = 1; k < 330; ++k) {
    const Poly f = with_terms({660, k, 0});
    EXPECT_EQ(irreducible(f), libraries::irreducible(Field(), f)) << k;
  }
}

/// Kernels that flip one bit, in the call at which `countdown` reaches 0.
struct Faulty {
  static inline kernels::InstructionSet sound;
  static inline int countdown = 0;

  static void strike(Word* result) { result[1] ^= --countdown == 0 ? 4 : 0; }
  static kernels::InstructionSet of(const kernels::InstructionSet& cpu) {
    kernels::InstructionSet faulty = sound = cpu;
    faulty.long_kernels.trinomial_squares = [](const kernels::OddTrinomial& f, Word* r, int times) {
      sound.long_kernels.trinomial_squares(f, r, times), strike(r);
    };
    faulty.long_kernels.fold_squares = [](const kernels::SparseModulus& f, Word* r, int times) {
      sound.long_kernels.fold_squares(f, r, times), strike(r);
    };
    faulty.long_kernels.multiply = [](const Word* a, const Word* b, int words, Word* product, Word* scratch) {
      sound.long_kernels.multiply(a, b, words, product, scratch), strike(product + words);
    };
    return faulty;
  }
};

TEST_P(LongKernelsTest, AFlippedBitIsNeverAWrongVerdict) {
  const kernels::InstructionSet faulty = Faulty::of(cpu_);
  for (const Poly& f :
       {with_terms({2281, 715, 0}), with_terms({2 * 729, 729, 0}), translated(with_terms({607, 105, 0}))}) {
    int caught = 0;
    for (int call = 1; call < 200; call += 7) {
      Faulty::countdown = call;
      try {
        EXPECT_TRUE(LongIrreducibility(faulty)(f)) << "call " << call;
      } catch (const VerificationError&) {
        ++caught;
      }
    }
    EXPECT_GT(caught, 2);
  }
}

TEST_P(LongKernelsTest, AFalseFactorFailsVerification) {
  cpu_.single = [](kernels::Op, const kernels::Words*, kernels::Words* results, Word* scratch) {
    *scratch = 0b111;
    *results = {scratch, 1};
  };
  EXPECT_THROW(LongIrreducibility{cpu_}(with_terms({1279, 216, 0})), VerificationError);
}

INSTANTIATE_TEST_SUITE_P(Widths, LongKernelsTest, ::testing::Bool());

TEST(LongPolynomials, TakeTheirRouteThroughTheEngine) {
  Devices devices({.kind = DeviceKind::cpu});
  Engine engine(Field(), devices);
  Random random(1);
  PolyList polys, found;
  for (int i = 0; i < 40; ++i)
    polys.push(i % 2 == 0 ? random.poly(Field(), 1279) : with_terms({1279, 199 + i, 0}));
  polys.push(with_terms({2281, 715, 0}));
  std::vector<Verdict> verdicts;
  GroupOrders groups{Field()};
  engine.primitive(polys, groups, verdicts);
  for (std::size_t i = 0; i < polys.size(); ++i)
    EXPECT_EQ(verdicts[i] == Verdict::yes, libraries::irreducible(Field(), polys[i])) << i;

  engine.scan(with_terms({2048, 19, 14, 13}), 8, nullptr, found);
  ASSERT_EQ(found.size(), 1);
  EXPECT_TRUE(to_poly(found[0]) == with_terms({2048, 19, 14, 13, 0}));
}

TEST(ShortPolynomials, OfOneDegreeSkipTheGrouping) {
  Devices devices({.kind = DeviceKind::cpu});
  Engine engine(Field(), devices);
  Random random(1);
  for (const int n : {2, 7, 63, 64, 127, 128, 192, 255, 256, 400}) {
    PolyList polys;
    while (polys.size() < 1500) polys.push(random.poly(Field(), n));
    std::vector<Verdict> verdicts(2000, Verdict::yes);
    engine.irreducible(polys, verdicts);
    ASSERT_EQ(verdicts.size(), polys.size());
    for (std::size_t i = 0; i < polys.size(); ++i)
      ASSERT_EQ(verdicts[i] == Verdict::yes, libraries::irreducible(Field(), polys[i])) << n << ", " << i;
  }
}

TEST(ResidueTable, DecidesTheTrialAsGcdsDo) {
  Random random(1);
  for (const int n : {5, 63, 64, 200, 1023}) {
    for (const Word degrees : {0b11110000, 0b1000, 0b1010000}) {
      const kernels::Trial trial{kernels::Trial::coprime, static_cast<int>(std::bit_width(degrees)),
                                 &degrees};
      Poly product{1}, rows;
      for (int i = 1; i < trial.length; ++i)
        if ((degrees >> i & 1) != 0) product = libraries::mul(Field(), product, with_terms({1 << i, 1}));
      const kernels::Candidates shape{2, n, 200, nullptr, n / 64 + 1};
      std::vector<kernels::u8> expected, passed(shape.count);
      while (expected.size() < shape.count) {
        Poly f = random.poly(Field(), n);
        f[0] |= 1;
        rows.insert(rows.end(), f.begin(), f.end());
        expected.push_back(libraries::gcd(Field(), f, product) == Poly{1} ? 1 : 0);
      }
      ASSERT_TRUE(suits_residue_table(shape, trial));
      trial_by_residue_table({2, n, shape.count, rows.data(), shape.width}, trial, passed.data());
      EXPECT_EQ(passed, expected) << n;
    }
  }
}

}  // namespace
}  // namespace polybatch::testing
