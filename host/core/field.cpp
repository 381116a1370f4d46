#include "host/core/field.hpp"

#include <gmpxx.h>

#include <string>

#include "polybatch/error.hpp"

namespace polybatch {

namespace {

// What to add for 256, which people give to mean GF(2^8).
std::string extension_remark(Word q) {
  for (unsigned k = 2; k < 64; ++k) {
    mpz_class p;
    if (mpz_root(p.get_mpz_t(), mpz_class(q).get_mpz_t(), k) != 0 &&
        mpz_probab_prime_p(p.get_mpz_t(), 25) != 0)
      return ", and GF(" + p.get_str() + "^" + std::to_string(k) + ") is not supported";
  }
  return {};
}

}  // namespace

Field::Field(Word p) : p_(p) {
  // GMP 6.2 runs Baillie-PSW first, which has no false positive below 2^64.
  if (mpz_probab_prime_p(mpz_class(p).get_mpz_t(), 25) == 0)
    throw InputError(std::to_string(p) + " is not prime: the coefficients must form a field Z_p" +
                     extension_remark(p));
}

}  // namespace polybatch
