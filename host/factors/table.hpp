// The built-in primes of the cyclotomic values Phi_d(p). docs/factors.md says which are there.
#pragma once
#include <gmpxx.h>

#include <optional>
#include <vector>

#include "host/core/field.hpp"

namespace polybatch {

struct TableEntry {
  std::vector<mpz_class> primes;
  bool rest_is_prime = false;  // what is left of the value without every power of those primes
};

std::optional<TableEntry> table_entry(Word p, Word d);

}  // namespace polybatch
