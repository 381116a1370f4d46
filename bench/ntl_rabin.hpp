// NTL on one long polynomial over GF(2): the inputs of the rows of high degree, and their baseline.
#pragma once
#include <functional>

#include "host/core/poly.hpp"

namespace polybatch::bench {

/// The minimal polynomial of the low bits of std::mt19937: degree 19937, 135 terms.
Poly mersenne_twister_polynomial();
/// The minimal polynomial of a seeded element modulo an irreducible f of prime degree.
Poly dense_irreducible(PolyView f);

/// Rabin's test of f, which has a prime degree n and no root: whether x^(2^n) = x. NTL's own test takes far
/// longer. This one squares, and then doubles the exponent by composition wherever a timing shows that to
/// pay.
std::function<bool()> ntl_rabin(PolyView f);

}  // namespace polybatch::bench
