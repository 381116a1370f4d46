// Polynomials as integers of any size: the value at x = p, in decimal.
#pragma once
#include <string>
#include <string_view>

#include "host/core/poly.hpp"

namespace polybatch {

/// The words of an integer, lowest first.
Poly integer_of_decimal(std::string_view digits);
/// Throws InputError past the degree limit.
Poly poly_of_decimal(Field field, std::string_view digits);
std::string decimal_of_poly(Field field, PolyView f);

}  // namespace polybatch
