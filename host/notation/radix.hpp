// Polynomials as integers of any size: the value at x = p.
#pragma once
#include <gmpxx.h>

#include <string_view>

#include "host/core/poly.hpp"

namespace polybatch {

/// The words of a non-negative integer, lowest first, for as long as it stays unchanged.
inline PolyView words_of(const mpz_class& n) { return {mpz_limbs_read(n.get_mpz_t()), mpz_size(n.get_mpz_t())}; }

mpz_class value_of_poly(Field field, PolyView f);

/// The words of an integer, lowest first.
Poly integer_of_decimal(std::string_view digits);
/// Throws InputError past the degree limit.
Poly poly_of_decimal(Field field, std::string_view digits);

}  // namespace polybatch
