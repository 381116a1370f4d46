// Factoring polynomials on NTL and FLINT. Thread-safe.
#pragma once
#include "host/core/poly.hpp"
#include "polybatch/operations.hpp"

namespace polybatch::libraries {

/// The irreducible factors, ascending by value.
Factorisation factor(Field field, PolyView f);
/// One factor for each multiplicity, ascending by multiplicity.
Factorisation squarefree(Field field, PolyView f);
/// The factors of degree 1, in no particular order. f is not zero.
std::vector<Factor> linear_factors(Field field, PolyView f);

}  // namespace polybatch::libraries
