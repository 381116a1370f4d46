// Polynomials as numbers, and the formulas that say how many a complete search finds.
#pragma once
#include <gmpxx.h>

#include "host/core/poly_list.hpp"
#include "host/factors/group_orders.hpp"

namespace polybatch::search {

mpz_class power(Word base, std::int64_t exponent);
/// part / whole, however large they are; 1 if the whole is 0.
double ratio(const mpz_class& part, const mpz_class& whole);

/// How many monic polynomials of degree n are below f.
mpz_class monic_below(Field field, std::int64_t n, PolyView f);
/// The monic polynomial of degree n that has `rank` < p^n others below it.
void monic_at(Field field, std::int64_t n, const mpz_class& rank, Poly& f);
/// Appends the monic polynomials of degree n with these values at x = p, which are single words below 2^63,
/// or one in every `stride` of them.
void append_by_value(Field field, int n, const PolyList& values, PolyList& polys, std::size_t stride = 1);

/// The primes of p^n - 1. Throws InputError if some are unknown.
const GroupOrder& factored_group(Field field, std::int64_t n, GroupOrders& groups);

/// The monic irreducible polynomials of degree n or, given their complete `group`, the primitive ones.
/// With `no_reciprocals`, a reciprocal pair counts once.
mpz_class expected_count(Field field, std::int64_t n, const GroupOrder* group, bool no_reciprocals);

}  // namespace polybatch::search
