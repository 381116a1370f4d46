// FLINT's complete factoring is of no use here: it cannot be stopped, and its sieve writes files.
#include "host/libraries/integers.hpp"

#include "host/core/steps.hpp"
#include "host/libraries/flint_ring.hpp"
// After flint_ring.hpp, which puts GMP first.
#include <flint/fmpz_factor.h>
#include <flint/ulong_extras.h>

namespace polybatch::libraries {

std::vector<Word> prime_factors(Word n) {
  prepare_thread();
  n_factor_t factors;
  n_factor_init(&factors);
  if (n > 1) n_factor(&factors, n, 1);
  return {factors.p, factors.p + factors.num};
}

std::vector<Word> small_primes_of_power(Word base, Word d, Word candidates) {
  prepare_thread();
  std::vector<Word> primes;
  const Word step = d % 2 == 0 ? d : 2 * d;
  for (Word k = 0, q = step + 1; k < candidates; ++k, q += step) {
    if ((k + 1) % (1 << 19) == 0) report_step("looking for small factors of p^n - 1", k, candidates);
    if (q > 7 && (q % 3 == 0 || q % 5 == 0 || q % 7 == 0)) continue;
    if (n_powmod2_ui_preinv(base % q, d, q, n_preinvert_limb(q)) == 1 && n_is_prime(q) != 0)
      primes.push_back(q);
  }
  return primes;
}

struct EllipticCurves::Random {
#if __FLINT_RELEASE >= 30200
  Random() { flint_rand_init(state); }
  ~Random() { flint_rand_clear(state); }
#else
  Random() { flint_randinit(state); }
  ~Random() { flint_randclear(state); }
#endif
  flint_rand_t state;
};

EllipticCurves::EllipticCurves() : random_(std::make_unique<Random>()) {}
EllipticCurves::~EllipticCurves() = default;

std::optional<mpz_class> EllipticCurves::proper_divisor(const mpz_class& n, Word bound) {
  FlintInteger number(n), found;
  if (fmpz_factor_ecm(found.get(), 1, bound, 50 * bound, random_->state, number.get()) == 0)
    return std::nullopt;
  mpz_class divisor = gcd(found.value(), n);
  if (divisor == 1 || divisor == n) return std::nullopt;
  return divisor;
}

}  // namespace polybatch::libraries
