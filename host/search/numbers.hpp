// Polynomials as numbers: their ranks among the monic ones of a degree.
#pragma once
#include <gmpxx.h>

#include "host/core/poly_list.hpp"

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

}  // namespace polybatch::search
