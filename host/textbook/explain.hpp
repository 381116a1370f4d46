// The working behind an answer, as lines of text for a reader.
#pragma once
#include <string>

#include "host/factors/group_orders.hpp"
#include "host/notation/notation.hpp"

namespace polybatch {

/// Euclid's table, ending in the Bezout identity. Throws InputError past kMaxTextbookDegree.
std::string explain_pair(Field field, PolyView f, PolyView g, Notation notation, int width = 0);

/// Why f is or is not irreducible and primitive.
std::string explain_poly(Field field, PolyView f, GroupOrders& groups, Notation notation, int width = 0);

/// The cofactors of the factors of its minimal polynomial, and the projectors that they give. Throws
/// InputError past kMaxTextbookMatrix.
std::string explain_matrix(Field field, PolyView matrix, Notation notation);

}  // namespace polybatch
