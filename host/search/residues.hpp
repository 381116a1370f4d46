// Arithmetic on single coefficients, for the few that the search itself looks at.
#pragma once
#include "host/core/field.hpp"

namespace polybatch::search {

inline Word multiply(Word a, Word b, Word p) {
  return p >> 32 == 0 ? a * b % p : static_cast<Word>(static_cast<__uint128_t>(a) * b % p);
}

inline Word raise(Word base, Word exponent, Word p) {
  Word result = 1;
  for (; exponent != 0; exponent /= 2, base = multiply(base, base, p))
    if (exponent % 2 == 1) result = multiply(result, base, p);
  return result;
}

}  // namespace polybatch::search
