// Whether an integer counts as a prime.
#pragma once
#include <gmpxx.h>

namespace polybatch {

/// Exact below 2^64. Above, the Baillie-PSW test and six more Miller-Rabin rounds, and from kLongTestBits
/// is_long_prime().
bool is_prime(const mpz_class& n);

/// From this size a test takes seconds.
inline constexpr std::size_t kLongTestBits = 14'000;

/// Underwood's quadratic Frobenius test, which no known composite passes. It reports its progress. n is above
/// 2^32.
bool is_long_prime(const mpz_class& n);

}  // namespace polybatch
