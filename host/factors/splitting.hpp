// Run-time factoring of what the table lacks.
#pragma once
#include <gmpxx.h>

#include <vector>

namespace polybatch {

/// No longer number is tested for being prime. At this size a test takes about four minutes.
inline constexpr std::size_t kMaxTestedBits = 1 << 17;

/// The primes of these odd numbers that are found within the budget of a few seconds. The budget is counted
/// in work and not read from a clock, so the answer is the same however busy the machine is.
/// Those too long for that budget are tested last, and only while all the others are fully factored.
/// `hopeless` says that some other part is known to stay unfactored.
std::vector<mpz_class> find_primes(std::vector<mpz_class> numbers, bool hopeless = false);

}  // namespace polybatch
