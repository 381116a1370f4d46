#include "host/core/field.hpp"

#include <gmpxx.h>

#include <string>

#include "polybatch/error.hpp"

namespace polybatch {

Field::Field(Word p) : p_(p) {
  // GMP 6.2 runs Baillie-PSW first, which has no false positive below 2^64.
  if (mpz_probab_prime_p(mpz_class(p).get_mpz_t(), 25) == 0)
    throw InputError(std::to_string(p) + " is not prime: the coefficients must form a field Z_p");
}

}  // namespace polybatch
