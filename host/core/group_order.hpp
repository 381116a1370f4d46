// What is known of the order of the multiplicative group of GF(p^n).
#pragma once
#include <gmpxx.h>

#include <vector>

namespace polybatch {

struct GroupOrder {
  mpz_class value;                // p^n - 1
  std::vector<mpz_class> primes;  // its known prime factors, distinct and ascending
  mpz_class unfactored = 1;       // what is left of `value` without any power of those primes

  bool complete() const { return unfactored == 1; }
};

}  // namespace polybatch
