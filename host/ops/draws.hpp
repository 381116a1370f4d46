// The random records that several operations share.
#pragma once
#include "host/ops/method.hpp"

namespace polybatch::ops {

/// Monic, unless it is planted: then often irreducible, or a product of two halves.
void draw_poly(const Draw& draw, PolyList& operands);
void draw_irreducible(const Draw& draw, PolyList& operands);
/// Planted pairs have a common factor, unequal degrees, a large quotient or a zero.
void draw_pair(const Draw& draw, PolyList& operands);
/// Such a pair, one degree below the modulus that follows it.
void draw_residues(const Draw& draw, PolyList& operands);
/// A matrix of `degree` rows. Planted ones are sparse, triangular, or have a repeated block.
void draw_matrix(const Draw& draw, PolyList& operands);

}  // namespace polybatch::ops
