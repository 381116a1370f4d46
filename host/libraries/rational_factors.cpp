#include "host/libraries/rational_factors.hpp"

#include <algorithm>
#include <memory>

#include "host/libraries/flint_ring.hpp"
// After flint_ring.hpp, which puts GMP first.
#include <flint/fmpz_poly.h>
#include <flint/fmpz_poly_factor.h>

namespace polybatch::libraries {

std::vector<std::pair<std::vector<mpq_class>, std::int64_t>> rational_factors(
    const std::vector<mpq_class>& f) {
  prepare_thread();
  fmpz_poly_t whole;
  fmpz_poly_factor_t found;
  fmpz_poly_init(whole), fmpz_poly_factor_init(found);
  const std::unique_ptr<fmpz_poly_struct, decltype(&fmpz_poly_clear)> whole_owner(whole, fmpz_poly_clear);
  const std::unique_ptr<fmpz_poly_factor_struct, decltype(&fmpz_poly_factor_clear)> found_owner(
      found, fmpz_poly_factor_clear);

  mpz_class denominator = 1;
  for (const mpq_class& c : f) denominator = lcm(denominator, c.get_den());
  for (slong k = 0; k < std::ssize(f); ++k)
    fmpz_poly_set_coeff_fmpz(whole, k, FlintInteger(mpq_class(f[k] * denominator).get_num()).get());
  fmpz_poly_factor(found, whole);

  std::vector<std::pair<std::vector<mpq_class>, std::int64_t>> factors;
  for (slong i = 0; i < found->num; ++i) {
    std::vector<mpq_class> q(found->p[i].length);
    for (slong k = 0; k < std::ssize(q); ++k) fmpz_get_mpz(q[k].get_num_mpz_t(), found->p[i].coeffs + k);
    for (mpq_class& c : q) c /= mpq_class(q.back());
    factors.emplace_back(std::move(q), found->exp[i]);
  }
  std::ranges::sort(factors, [](const auto& a, const auto& b) {
    if (a.first.size() != b.first.size()) return a.first.size() < b.first.size();
    return std::lexicographical_compare(a.first.rbegin(), a.first.rend(), b.first.rbegin(), b.first.rend());
  });
  return factors;
}

}  // namespace polybatch::libraries
