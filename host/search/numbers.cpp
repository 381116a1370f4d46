#include "host/search/numbers.hpp"

#include <algorithm>

#include "host/libraries/integers.hpp"
#include "host/notation/radix.hpp"
#include "kernels/digits.hpp"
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

mpz_class power(Word base, std::int64_t exponent) {
  mpz_class result;
  mpz_ui_pow_ui(result.get_mpz_t(), base, exponent);
  return result;
}

double ratio(const mpz_class& part, const mpz_class& whole) {
  return whole == 0 ? 1 : mpz_class((part << 52) / whole).get_d() * 0x1p-52;
}

mpz_class monic_below(Field field, std::int64_t n, PolyView f) {
  if (degree(field, f) < n) return 0;
  if (degree(field, f) > n || coefficient(field, f, n) > 1) return power(field.p(), n);
  return value_of_poly(field, f) - power(field.p(), n);
}

void monic_at(Field field, std::int64_t n, const mpz_class& rank, Poly& f) {
  f.assign(field.words_for(n + 1), 0);
  if (field.binary()) {
    std::ranges::copy(words_of(rank), f.begin());
  } else {
    mpz_class rest = rank;
    for (std::size_t k = 0; rest != 0; ++k)
      f[k] = mpz_tdiv_q_ui(rest.get_mpz_t(), rest.get_mpz_t(), field.p());
  }
  set_coefficient(field, f, n, 1);
}

void append_by_value(Field field, int n, const PolyList& values, PolyList& polys, std::size_t stride) {
  const std::span all(values.data(), values.size());
  if (field.binary()) {
    for (std::size_t i = 0; i < all.size(); i += stride) polys.push_word(all[i]);
    return;
  }
  const kernels::Digits digits(field.p(), n);
  Word* row = polys.push_rows((all.size() + stride - 1) / stride, n + 1);
  for (std::size_t i = 0; i < all.size(); i += stride, row += n + 1) {
    digits.write(all[i] - digits.range(), row);
    row[n] = 1;
  }
}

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

}  // namespace polybatch::search
