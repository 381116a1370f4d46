// Factoring over Q, on FLINT.
#pragma once
#include <gmpxx.h>

#include <cstdint>
#include <utility>
#include <vector>

namespace polybatch::libraries {

/// The monic irreducible factors of f != 0 with their multiplicities, ascending by degree and then by
/// coefficients from the top. Coefficients come lowest degree first.
std::vector<std::pair<std::vector<mpq_class>, std::int64_t>> rational_factors(
    const std::vector<mpq_class>& f);

}  // namespace polybatch::libraries
