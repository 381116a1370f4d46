// The reference path from a sequence, a residue or a matrix to its polynomial.
#pragma once
#include "host/core/factorisation.hpp"

namespace polybatch::reference {

Poly lfsr(Field field, PolyView sequence);
/// f is not zero.
Poly minpoly(Field field, PolyView g, PolyView f);
Poly charpoly(Field field, PolyView matrix);
std::vector<Component> decompose(Field field, PolyView matrix);

/// An estimate of the seconds for this many multiply-adds of single elements, in which these are counted.
double element_seconds(Field field, double multiply_adds);

}  // namespace polybatch::reference
