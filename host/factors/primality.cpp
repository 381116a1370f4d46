// GMP's test cannot be followed or stopped. Underwood's is a test of Fermat's and one of Lucas's in a single
// power, at two products a bit where the two of Baillie-PSW take three.
#include "host/factors/primality.hpp"

#include "host/core/steps.hpp"

namespace polybatch {
namespace {

/// Barrett's reduction, which takes two products. A division takes as long as nearly three.
class Reducer {
 public:
  explicit Reducer(const mpz_class& n)
      : n_(n), bits_(mpz_sizeinbase(n.get_mpz_t(), 2)), inverse_((mpz_class(1) << 2 * bits_) / n) {}

  /// To 0..n-1. The estimate of the quotient only makes it quick.
  void operator()(mpz_class& value) {
    quotient_ = value >> bits_;
    quotient_ = quotient_ * inverse_ >> bits_;
    value -= quotient_ * n_;
    mpz_mod(value.get_mpz_t(), value.get_mpz_t(), n_.get_mpz_t());
  }

 private:
  const mpz_class& n_;
  mp_bitcnt_t bits_;
  mpz_class inverse_, quotient_;
};

/// Whether (x + 2)^(n + 1) = 2a + 5 modulo n and x^2 - ax + 1. For a prime n modulo which that is
/// irreducible, the nth power of x is its conjugate a - x, and so the power is the norm of x + 2.
bool passes_frobenius(const mpz_class& n, unsigned long a) {
  const mpz_class exponent = n + 1;
  const std::size_t bits = mpz_sizeinbase(exponent.get_mpz_t(), 2);
  Reducer reduce(n);
  mpz_class s = 1, t = 2, next_s;  // the power so far is s x + t
  for (std::size_t bit = bits - 1; bit-- > 0;) {
    if (bit % 32 == 0) report_step("testing whether a factor of p^n - 1 is prime", bits - bit, bits);
    next_s = s * (a * s + 2 * t);
    t = (t - s) * (t + s);
    s.swap(next_s);
    if (mpz_tstbit(exponent.get_mpz_t(), bit) != 0) {
      next_s = (a + 2) * s + t;
      t = 2 * t - s;
      s.swap(next_s);
    }
    reduce(s), reduce(t);
  }
  return s == 0 && t == 2 * a + 5;
}

}  // namespace

bool is_prime(const mpz_class& n) {
  if (n <= 1) return false;
  return mpz_sizeinbase(n.get_mpz_t(), 2) < kLongTestBits ? mpz_probab_prime_p(n.get_mpz_t(), 30) != 0
                                                          : is_long_prime(n);
}

bool is_long_prime(const mpz_class& n) {
  if (n % 2 == 0 || mpz_perfect_square_p(n.get_mpz_t()) != 0) return false;
  for (long a = 0;; a += a == 1 ? 2 : 1)
    if (const int symbol = mpz_si_kronecker(a * a - 4, n.get_mpz_t()); symbol != 1)
      return symbol == -1 && gcd(n, (a + 4) * (2 * a + 5)) == 1 && passes_frobenius(n, a);
}

}  // namespace polybatch
