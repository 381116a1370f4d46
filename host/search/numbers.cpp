#include "host/search/numbers.hpp"

#include <fmt/core.h>

#include "polybatch/error.hpp"

namespace polybatch::search {
namespace {

/// The sum of mu(d) * (p^(n/d) - less) over the products d of distinct `primes`.
mpz_class moebius_sum(Word p, std::int64_t n, std::span<const std::int64_t> primes, int less) {
  if (primes.empty()) return power(p, n) - less;
  const auto rest = primes.subspan(1);
  return moebius_sum(p, n, rest, less) - moebius_sum(p, n / primes[0], rest, less);
}

/// The irreducible polynomials that are their own reciprocal: x, x + 1, x - 1, and Carlitz's formula.
mpz_class irreducible_palindromes(Word p, std::int64_t n) {
  if (n == 1) return p == 2 ? 2 : 3;
  if (n % 2 == 1) return 0;
  std::vector<std::int64_t> odd_primes = primes_of(n / 2);
  std::erase(odd_primes, 2);
  return moebius_sum(p, n / 2, odd_primes, p == 2 ? 0 : 1) / n;
}

/// A root is conjugate to its inverse only if its order divides p^(n/2) + 1, or 2 at degree 1.
int primitive_palindromes(Word p, std::int64_t n) { return (n == 1 && p <= 3) || (n == 2 && p == 2); }

}  // namespace

mpz_class power(Word base, std::int64_t exponent) {
  mpz_class result;
  mpz_ui_pow_ui(result.get_mpz_t(), base, exponent);
  return result;
}

double ratio(const mpz_class& part, const mpz_class& whole) {
  return whole == 0 ? 1 : mpz_class((part << 52) / whole).get_d() * 0x1p-52;
}

std::vector<std::int64_t> primes_of(std::int64_t n) {
  std::vector<std::int64_t> primes;
  for (std::int64_t q = 2; n > 1; ++q) {
    if (q * q > n) q = n;
    if (n % q == 0) primes.push_back(q);
    while (n % q == 0) n /= q;
  }
  return primes;
}

mpz_class monic_below(Field field, std::int64_t n, PolyView f) {
  if (degree(field, f) < n) return 0;
  if (degree(field, f) > n || coefficient(field, f, n) > 1) return power(field.p(), n);
  mpz_class rank;
  if (field.binary()) {
    mpz_import(rank.get_mpz_t(), f.size(), -1, sizeof(Word), 0, 0, f.data());
    mpz_clrbit(rank.get_mpz_t(), n);
  } else {
    for (std::int64_t k = n; k-- > 0;) rank = rank * field.p() + f[k];
  }
  return rank;
}

void monic_at(Field field, std::int64_t n, const mpz_class& rank, Poly& f) {
  f.assign(field.words_for(n + 1), 0);
  if (field.binary()) {
    std::copy_n(mpz_limbs_read(rank.get_mpz_t()), mpz_size(rank.get_mpz_t()), f.begin());
  } else {
    mpz_class rest = rank;
    for (std::size_t k = 0; rest != 0; ++k)
      f[k] = mpz_tdiv_q_ui(rest.get_mpz_t(), rest.get_mpz_t(), field.p());
  }
  set_coefficient(field, f, n, 1);
}

const GroupOrder& factored_group(Field field, std::int64_t n, GroupOrders& groups) {
  const GroupOrder& group = groups.of_degree(n);
  if (group.complete()) return group;
  std::string part = group.unfactored.get_str();
  if (part.size() > 400)
    part = fmt::format("{}...{} ({} digits)", part.substr(0, 30), part.substr(part.size() - 30), part.size());
  throw InputError(
      fmt::format("primitivity at degree {} needs the primes of {}^{} - 1, and its part {} could not be "
                  "factored: give its "
                  "primes with --factors FILE, or search with --irreducible",
                  n, field.p(), n, part));
}

mpz_class expected_count(Field field, std::int64_t n, const GroupOrder* group, bool no_reciprocals) {
  const Word p = field.p();
  mpz_class roots = group != nullptr ? group->value : moebius_sum(p, n, primes_of(n), 0);
  if (group != nullptr)
    for (const mpz_class& q : group->primes) roots = roots / q * (q - 1);
  if (!no_reciprocals) return roots / n;
  return (roots / n + (group != nullptr ? primitive_palindromes(p, n) : irreducible_palindromes(p, n))) / 2;
}

}  // namespace polybatch::search
