// The formulas that say how many polynomials a complete search finds.
#pragma once
#include "host/factors/group_orders.hpp"
#include "host/search/options.hpp"

namespace polybatch::search {

/// The primes of p^n - 1. Throws InputError if some are unknown.
const GroupOrder& factored_group(Field field, std::int64_t n, GroupOrders& groups);

/// The monic irreducible polynomials of degree n or, given their complete `group`, the primitive ones.
/// With `no_reciprocals`, a reciprocal pair counts once.
mpz_class expected_count(Field field, std::int64_t n, const GroupOrder* group, bool no_reciprocals);

/// The same for the irreducible or primitive search of these options. Throws as factored_group() does.
mpz_class expected_count(const Options& options, std::int64_t n, GroupOrders& groups);

}  // namespace polybatch::search
