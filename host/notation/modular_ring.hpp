// Arithmetic on single coefficients of Z_p, which is also the Ring of expansion.hpp.
#pragma once
#include <string_view>
#include <vector>

#include "host/core/field.hpp"

namespace polybatch {

struct ModularRing {
  using Scalar = Word;
  Word p;

  Word integer(std::string_view digits) const;
  Word add(Word a, Word b) const { return a >= p - b ? a - (p - b) : a + b; }
  Word negate(Word a) const { return a == 0 ? 0 : p - a; }
  Word multiply(Word a, Word b) const {
    return p >> 32 == 0 ? a * b % p : static_cast<Word>(static_cast<unsigned __int128>(a) * b % p);
  }
  Word power(Word base, Word exponent) const {
    Word result = 1;
    for (; exponent != 0; exponent /= 2, base = multiply(base, base))
      if (exponent % 2 == 1) result = multiply(result, base);
    return result;
  }
  Word invert(Word a) const { return power(a, p - 2); }
  std::vector<Word> product(const std::vector<Word>& f, const std::vector<Word>& g) const;
  void check_modulus(std::string_view digits) const;
};

}  // namespace polybatch
