// The reference path against definitions and counting formulas.
#include "host/reference/reference.hpp"

#include <gtest/gtest.h>

#include <numeric>

#include "host/factors/group_orders.hpp"
#include "host/libraries/arithmetic.hpp"
#include "tests/support/random.hpp"

namespace polybatch {
namespace {

/// The polynomial whose value at x = p is n.
Poly with_value(Field field, Word n) {
  Poly f;
  for (std::size_t k = 0; n > 0; ++k, n /= field.p()) set_coefficient(field, f, k, n % field.p());
  return f;
}

/// Expands along the first row.
mpz_class determinant(const std::vector<std::vector<Word>>& matrix) {
  mpz_class sum = matrix.empty() ? 1 : 0;
  for (std::size_t k = 0; k < matrix.size(); ++k) {
    if (matrix[0][k] == 0) continue;
    std::vector<std::vector<Word>> minor(matrix.begin() + 1, matrix.end());
    for (std::vector<Word>& row : minor) row.erase(row.begin() + static_cast<std::ptrdiff_t>(k));
    sum += determinant(minor) * matrix[0][k] * (k % 2 == 0 ? 1 : -1);
  }
  return sum;
}

TEST(Reference, ResultantIsTheSylvesterDeterminant) {
  testing::Random random(1);
  for (const Word p : testing::kPrimes)
    for (Word m = 0; m < 4; ++m)
      for (Word n = 0; n < 4; ++n) {
        const Field field(p);
        const Poly f = random.poly(field, m), g = random.poly(field, n);
        std::vector<std::vector<Word>> sylvester(m + n, std::vector<Word>(m + n));
        for (Word row = 0; row < m + n; ++row)
          for (Word k = 0; k <= (row < n ? m : n); ++k)
            sylvester[row][(row < n ? row : row - n) + k] =
                row < n ? coefficient(field, f, m - k) : coefficient(field, g, n - k);
        EXPECT_EQ(reference::resultant(field, f, g), mpz_fdiv_ui(determinant(sylvester).get_mpz_t(), p));
      }
}

TEST(Reference, DiscriminantsOfQuadraticsAndCubics) {
  for (const Word p : {2, 3, 5})
    for (Word n = p * p; n < p * p * p * p; ++n) {
      const Field field(p);
      const Poly f = with_value(field, n);
      const auto at = [&](std::size_t k) { return static_cast<std::int64_t>(coefficient(field, f, k)); };
      const std::int64_t a = at(3), b = at(2), c = at(1), d = at(0), q = p;
      const std::int64_t expected = a == 0 ? c * c - 4 * b * d
                                           : b * b * c * c - 4 * a * c * c * c - 4 * b * b * b * d -
                                                 27 * a * a * d * d + 18 * a * b * c * d;
      EXPECT_EQ(reference::discriminant(field, f), static_cast<Word>((expected % q + q) % q))
          << p << ", " << n;
    }
}

TEST(Reference, CountsMatchTheFormulas) {
  struct Count {
    Word p, n, size, irreducible;  // p^n, and Gauss's count
  };
  for (const auto [p, n, size, irreducible] :
       {Count{2, 1, 2, 2}, {2, 12, 4096, 335}, {3, 6, 729, 116}, {5, 1, 5, 5}, {7, 3, 343, 112}}) {
    const Field field(p);
    GroupOrders groups(field);
    Word irreducibles = 0, primitives = 0, totient = 0;
    for (Word value = size; value < 2 * size; ++value) {
      irreducibles += reference::irreducible(field, with_value(field, value));
      primitives +=
          reference::primitive(field, with_value(field, value), groups.of_degree(n)) == Verdict::yes;
    }
    for (Word k = 1; k < size; ++k) totient += std::gcd(k, size - 1) == 1;
    EXPECT_EQ(irreducibles, irreducible);
    EXPECT_EQ(primitives, totient / n);
  }
}

// On both sides of a word, and of each change in the size of a digit.
TEST(Reference, PackedBitsAgreeWithNtl) {
  testing::Random random(2);
  const Field field;
  const std::int64_t degrees[] = {0, 1, 23, 24, 56, 57, 60, 61, 63, 64, 65, 127, 128, 1023, 1024, 1088};
  for (const std::int64_t m : degrees)
    for (const std::int64_t n : degrees) {
      SCOPED_TRACE(std::to_string(m) + ", " + std::to_string(n));
      const Poly f = random.poly(field, m), g = random.poly(field, n), h = random.poly(field, m + n);
      const Poly e{random.below(1000) + 1};
      EXPECT_EQ(reference::mul(field, f, g), libraries::mul(field, f, g));
      EXPECT_EQ(reference::divmod(field, h, g), libraries::divmod(field, h, g));
      EXPECT_EQ(reference::xgcd(field, f, g), libraries::xgcd(field, f, g));
      EXPECT_EQ(reference::powmod(field, f, e, g), libraries::powmod(field, f, e, g));
    }
}

// Both divide x^(2^n) - x and have no small factor, so only the gcds at the divisors of n can tell.
TEST(Reference, RabinsTestSeesFactorsWhoseDegreeDividesN) {
  const Field field;
  const auto product = [&](Word f, Word g) { return reference::mul(field, Poly{f}, Poly{g}); };
  EXPECT_FALSE(reference::irreducible(field, product(0x11b, 0x11d)));
  EXPECT_FALSE(reference::irreducible(field, reference::mul(field, product(0x83, 0x89), Poly{0x8f})));
}

}  // namespace
}  // namespace polybatch
