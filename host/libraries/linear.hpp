// From a sequence, a residue or a matrix to its polynomial, one at a time on NTL or FLINT. Thread-safe.
#pragma once
#include "host/core/poly.hpp"
#include "polybatch/operations.hpp"

namespace polybatch::libraries {

/// The monic recurrence of least degree: Massey's, when several fit.
Poly lfsr(Field field, PolyView sequence);
/// The monic m of least degree with m(g) = 0 modulo f, which is not zero.
Poly minpoly(Field field, PolyView g, PolyView f);
Poly charpoly(Field field, PolyView matrix);
/// Ascending by the value of the factor.
std::vector<Component> decompose(Field field, PolyView matrix);

}  // namespace polybatch::libraries
