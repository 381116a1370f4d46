// The reference path from a sequence, a residue or a matrix to its polynomial.
#pragma once
#include <optional>

#include "host/core/group_order.hpp"
#include "host/core/poly.hpp"
#include "polybatch/operations.hpp"

namespace polybatch::reference {

Poly lfsr(Field field, PolyView sequence);
/// f is not zero.
Poly minpoly(Field field, PolyView g, PolyView f);
/// The order of g modulo an irreducible f that does not divide it; nothing if it hangs on the unfactored
/// part.
std::optional<mpz_class> order(Field field, PolyView g, PolyView f, const GroupOrder& group);
Poly charpoly(Field field, PolyView matrix);
std::vector<Component> decompose(Field field, PolyView matrix);

/// An estimate of the seconds for this many multiply-adds of single elements, in which these are counted.
double element_seconds(Field field, double multiply_adds);

}  // namespace polybatch::reference
