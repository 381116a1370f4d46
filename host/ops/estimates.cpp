#include "host/ops/estimates.hpp"

#include <cmath>

#include "host/reference/reference.hpp"

namespace polybatch::ops {

double euclid_seconds(Field field, Operands a) {
  std::int64_t total = 0, least = a.size() > 1 ? kMaxDegree : 0;
  for (const PolyView f : a) {
    total += degree(field, f);
    least = std::min(least, degree(field, f));
  }
  const double steps = std::max<double>(a.size() - 1, 1);
  return steps * steps * reference::euclid_seconds(field, total - least);
}

double powmod_seconds(Field field, Operands a) {
  return reference::euclid_seconds(field, degree(field, a[0])) +
         reference::powmod_seconds(field, degree(field, a[2]),
                                   static_cast<double>(degree(Field(), a[1]) + 1));
}

double irreducible_seconds(Field field, Operands a) {
  return reference::irreducible_seconds(field, degree(field, a[0]));
}

double factor_seconds(Field field, Operands a) { return 4 * irreducible_seconds(field, a); }

double order_seconds(Field field, Operands a) {
  // Few numbers of b bits have more than sqrt(b) primes, and asking for the real count could start to factor.
  const std::int64_t n = std::max<std::int64_t>(degree(field, a[0]), 0);
  const auto primes = static_cast<std::size_t>(1 + std::sqrt(static_cast<double>(n) * std::log2(field.p())));
  return irreducible_seconds(field, a) + reference::primitive_seconds(field, n, primes);
}

}  // namespace polybatch::ops
