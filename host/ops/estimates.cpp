#include "host/ops/estimates.hpp"

#include "host/libraries/estimates.hpp"
#include "host/reference/reference.hpp"

namespace polybatch::ops {
namespace {

double long_division_seconds(Field field, std::int64_t dividend, std::int64_t divisor) {
  return reference::product_seconds(field, dividend - divisor, divisor);
}

/// One division brings the longer operand down to the shorter.
double gcd_seconds(Field field, std::int64_t m, std::int64_t n) {
  return long_division_seconds(field, std::max(m, n), std::min(m, n)) +
         reference::euclid_seconds(field, std::min(m, n));
}

/// Asking for the real number of primes of p^n - 1 could start to factor it. It has a cyclotomic factor for
/// each divisor of n, and few of those have more than a few primes.
std::size_t likely_primes(Field field, std::int64_t n) {
  std::size_t divisors = 0;
  for (std::int64_t d = 1; d * d <= n; ++d) divisors += n % d == 0 ? 2 : 0;
  return divisors * (field.p() < 256 ? 1 : 3);
}

}  // namespace

double linear_seconds(Field field, Operands a) {
  double seconds = 0;
  for (const PolyView f : a) seconds += 1e-7 + 4e-9 * static_cast<double>(degree(field, f) + 1);
  return seconds;
}

double product_seconds(Field field, Operands a) {
  double seconds = 0;
  for (std::int64_t total = degree(field, a[0]); const PolyView f : a.subspan(1)) {
    seconds += reference::product_seconds(field, total, degree(field, f));
    total += degree(field, f);
  }
  return seconds;
}

double division_seconds(Field field, Operands a) {
  return long_division_seconds(field, degree(field, a[0]), degree(field, a[1]));
}

/// A lone operand is paired with its derivative.
double euclid_seconds(Field field, Operands a) {
  std::int64_t most = degree(field, a[0]);  // that the gcd so far can have
  double seconds = a.size() == 1 ? reference::euclid_seconds(field, most) + linear_seconds(field, a) : 0;
  for (const PolyView f : a.subspan(1)) {
    seconds += gcd_seconds(field, most, degree(field, f));
    if (most < 0) most = degree(field, f);
  }
  return seconds;
}

double cofactor_seconds(Field field, Operands a) {
  return 2 * (euclid_seconds(field, a) + product_seconds(field, a));
}

double mulmod_seconds(Field field, Operands a) {
  const std::int64_t m = degree(field, a[0]), n = degree(field, a[1]);
  return reference::product_seconds(field, m, n) + long_division_seconds(field, m + n, degree(field, a[2]));
}

double powmod_seconds(Field field, Operands a) {
  const std::int64_t m = degree(field, a[0]), n = degree(field, a[2]);
  return (a.negative ? 3 * gcd_seconds(field, m, n) : long_division_seconds(field, m, n)) +
         reference::powmod_seconds(field, n, static_cast<double>(degree(Field(), a[1]) + 1));
}

double irreducible_seconds(Field field, Operands a) {
  return reference::irreducible_seconds(field, degree(field, a[0]));
}

double primitive_seconds(Field field, Operands a) {
  const std::int64_t n = degree(field, a[0]);
  return reference::primitive_seconds(field, n, likely_primes(field, n));
}

double squarefree_seconds(Field field, Operands a) { return 2 * euclid_seconds(field, a); }

double factor_seconds(Field field, Operands a) {
  return reference::factor_seconds(field, degree(field, a[0]));
}

double order_seconds(Field field, Operands a) {
  const std::int64_t n = degree(field, a.back());
  return euclid_seconds(field, a) + reference::factor_seconds(field, n) +
         reference::primitive_seconds(field, n, likely_primes(field, n) + 3);
}

double euclid_gain(Field field, Operands a) {
  return libraries::euclid_gain(field, degree(field, std::ranges::min(a, {}, &PolyView::size)));
}

double product_gain(Field field, Operands a) {
  return libraries::product_gain(field, degree(field, std::ranges::min(a, {}, &PolyView::size)));
}

double residue_gain(Field field, Operands a) {
  return libraries::product_gain(field, degree(field, a.back()));
}

double trial_gain(Field field, Operands a) { return libraries::trial_gain(field, a.back()); }

}  // namespace polybatch::ops
