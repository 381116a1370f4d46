// What the baselines on NTL and on FLINT share.
#pragma once
#include <algorithm>

#include "host/libraries/baseline.hpp"

namespace polybatch::libraries {

std::shared_ptr<Baseline> ntl_baseline(Call call, Field field, const Records& records,
                                       const GroupOrder& group);
std::shared_ptr<Baseline> flint_baseline(Call call, Field field, const Records& records,
                                         const GroupOrder& group);

/// Of lfsr and charpoly, which the other two do not take.
std::vector<std::shared_ptr<Baseline>> linear_baselines(Call call, Field field, const Records& records);

inline Poly words_of_integer(const mpz_class& n) {
  const Word* const limbs = mpz_limbs_read(n.get_mpz_t());
  return {limbs, limbs + mpz_size(n.get_mpz_t())};
}

/// x generates the group only if it has none of these for an exponent.
inline std::vector<mpz_class> proper_exponents(const GroupOrder& group) {
  std::vector<mpz_class> exponents;
  exponents.reserve(group.primes.size() + 1);
  for (const mpz_class& q : group.primes) exponents.emplace_back(group.value / q);
  if (!group.complete()) exponents.emplace_back(group.value / group.unfactored);
  return exponents;
}

/// The order of x, given a test of whether x^e = 1, or 0 if it hangs on the unfactored part.
template <class IsOne>
mpz_class order_by(const GroupOrder& group, IsOne is_one) {
  mpz_class e = group.value / group.unfactored;
  if (!group.complete() && !is_one(e)) return 0;
  for (const mpz_class& q : group.primes)
    while (e % q == 0 && is_one(mpz_class(e / q))) e /= q;
  return e;
}

}  // namespace polybatch::libraries
