#include "host/search/formulas.hpp"

#include "host/libraries/integers.hpp"
#include "host/search/numbers.hpp"
#include "polybatch/error.hpp"

namespace polybatch::search {
namespace {

/// The sum of mu(d) * (p^(n/d) - less) over the products d of distinct `primes`.
mpz_class moebius_sum(Word p, std::int64_t n, std::span<const Word> primes, int less) {
  if (primes.empty()) return power(p, n) - less;
  const auto rest = primes.subspan(1);
  return moebius_sum(p, n, rest, less) - moebius_sum(p, n / static_cast<std::int64_t>(primes[0]), rest, less);
}

/// The irreducible polynomials that are their own reciprocal: x, x + 1, x - 1, and Carlitz's formula.
mpz_class irreducible_palindromes(Word p, std::int64_t n) {
  if (n == 1) return p == 2 ? 2 : 3;
  if (n % 2 == 1) return 0;
  std::vector<Word> odd_primes = libraries::prime_factors(n / 2);
  std::erase(odd_primes, Word{2});
  return moebius_sum(p, n / 2, odd_primes, p == 2 ? 0 : 1) / n;
}

/// A root is conjugate to its inverse only if its order divides p^(n/2) + 1, or 2 at degree 1.
int primitive_palindromes(Word p, std::int64_t n) { return (n == 1 && p <= 3) || (n == 2 && p == 2); }

}  // namespace

const GroupOrder& factored_group(Field field, std::int64_t n, GroupOrders& groups) {
  const GroupOrder& group = groups.of_degree(n);
  if (group.complete()) return group;
  throw InputError("a search without --irreducible needs the primes of p^n - 1: " +
                   unfactored_note(field, n, group));
}

mpz_class expected_count(Field field, std::int64_t n, const GroupOrder* group, bool no_reciprocals) {
  const Word p = field.p();
  mpz_class roots = group != nullptr ? group->value : moebius_sum(p, n, libraries::prime_factors(n), 0);
  if (group != nullptr)
    for (const mpz_class& q : group->primes) roots = roots / q * (q - 1);
  if (!no_reciprocals) return roots / n;
  return (roots / n + (group != nullptr ? primitive_palindromes(p, n) : irreducible_palindromes(p, n))) / 2;
}

mpz_class expected_count(const Options& options, std::int64_t n, GroupOrders& groups) {
  return expected_count(options.field, n,
                        options.primitive() ? &factored_group(options.field, n, groups) : nullptr,
                        options.no_reciprocals);
}

}  // namespace polybatch::search
