// Run-time factoring of what the table lacks.
#pragma once
#include <gmpxx.h>

#include <vector>

namespace polybatch {

/// Exact below 2^64. Above, the Baillie-PSW test and six more Miller-Rabin rounds.
bool is_prime(const mpz_class& n);

/// The primes of these odd numbers that are found within the budget of a few seconds. The budget is counted
/// in work and not read from a clock, so the answer is the same however busy the machine is.
std::vector<mpz_class> find_primes(std::vector<mpz_class> numbers);

}  // namespace polybatch
