// How long the reference path takes. The constants are nanoseconds on a Zen 3, fitted to what
// bench_estimates prints. On a slower machine a check overdraws the budget, and later checks pay that back.
#include <algorithm>
#include <cmath>

#include "host/reference/reference.hpp"

namespace polybatch::reference {
namespace {

constexpr double kNanosecond = 1e-9;
constexpr double kCall = 150;  // copying the operands in and the result out

double terms(std::int64_t n) { return static_cast<double>(std::max<std::int64_t>(n, 0) + 1); }
double words(std::int64_t n) { return std::ceil(terms(n - 1) / 64); }
double prime_bits(Field field) { return std::log2(field.p()); }

/// A product and a sum in Z_p, and an inverse there.
double multiply_add(Field field) { return field.p() >> 16 == 0 ? 1.7 : field.p() >> 32 == 0 ? 2.4 : 4; }
double inversion(Field field) { return 3 * multiply_add(field) * prime_bits(field); }

double product(Field field, std::int64_t m, std::int64_t n) {
  if (!field.binary()) return terms(m) * (terms(n) * multiply_add(field) + 5);
  const double rows = m < 1024 ? terms(m) / 4 + 16 : terms(m) / 8 + 256;
  return rows * (5 + 0.7 * words(n));
}

double euclid(Field field, std::int64_t n) {
  if (field.binary()) return terms(n) * (9 + 0.55 * words(n));
  return terms(n) * (terms(n) * multiply_add(field) + inversion(field) + 30);
}

/// Modulo a monic polynomial. Over GF(2) it slows down once the table has outgrown the first-level cache.
double square(Field field, std::int64_t n) {
  return field.binary() ? 25 + (n < 1500 ? 3.5 : 5.5) * words(n) * words(n) : 2 * product(field, n, n);
}
double table(Field field, std::int64_t n) { return field.binary() ? 800 + 400 * words(n) : 0; }

double power(Field field, std::int64_t n, double exponent_bits) {
  return exponent_bits * (1.5 * square(field, n) + (field.binary() ? product(field, n, n) / 2 : 0));
}

double frobenius(Field field, std::int64_t n) {
  return field.binary() ? square(field, n) : 100 + power(field, n, prime_bits(field));
}

}  // namespace

double product_seconds(Field field, std::int64_t m, std::int64_t n) {
  return kNanosecond * (kCall + product(field, m, n));
}

double euclid_seconds(Field field, std::int64_t n) { return kNanosecond * (kCall + euclid(field, n)); }

double powmod_seconds(Field field, std::int64_t n, double exponent_bits) {
  return kNanosecond * (kCall + table(field, n) + power(field, n, exponent_bits + 1));
}

double irreducible_seconds(Field field, std::int64_t n) {
  const double size = terms(n), steps = field.binary() ? size : size / 2;
  const double gcds = field.binary() ? std::sqrt(size / 8) + 2 : steps;
  return kNanosecond * (kCall + table(field, n) + steps * frobenius(field, n) + gcds * euclid(field, n));
}

double primitive_seconds(Field field, std::int64_t n, std::size_t primes) {
  // Half of the bits also take a product with x, which costs about as much as one more row.
  const double per_bit = square(field, n) + (field.binary() ? 25 + 4 * words(n) : 10 * terms(n));
  return irreducible_seconds(field, n) +
         kNanosecond *
             (table(field, n) + static_cast<double>(primes) * terms(n) * prime_bits(field) * per_bit);
}

double factor_seconds(Field field, std::int64_t n) {
  const double step = frobenius(field, n) + euclid(field, n);
  return kNanosecond * (10 * kCall + 4 * table(field, n) + (terms(n) / 2 + 2) * step);
}

}  // namespace polybatch::reference
