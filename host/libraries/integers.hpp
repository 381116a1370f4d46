// Factoring integers on FLINT, in steps of bounded length. Thread-safe, and the same on every run.
#pragma once
#include <gmpxx.h>

#include <optional>
#include <vector>

#include "host/core/field.hpp"

namespace polybatch::libraries {

/// The distinct primes of n > 0.
std::vector<Word> prime_factors(Word n);

/// The primes q = 1 mod d, among the first `candidates` such numbers, that divide base^d - 1.
std::vector<Word> small_primes_of_power(Word base, Word d, Word candidates);

/// Tries one elliptic curve, named by `seed`, with this stage-one bound on an odd composite.
std::optional<mpz_class> proper_divisor(const mpz_class& n, Word bound, Word seed);

}  // namespace polybatch::libraries
