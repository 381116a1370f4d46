// The undetected errors of a CRC by plain enumeration: every pattern of data bits, with the check bits that
// would hide it. All polynomials are over GF(2), with a constant term and a degree from 1 to 128.
#pragma once
#include "host/core/poly.hpp"

namespace polybatch::reference {

/// The descending exponents of the least multiple of f, by value, that has at most `terms` >= 2 terms and a
/// degree below `below`. Empty if there is none.
std::vector<Word> least_multiple(PolyView f, int terms, Word below);

/// Whether f divides the sum of x to these powers.
bool divides_sum(PolyView f, std::span<const Word> exponents);

/// A generous estimate of the seconds of least_multiple(), for f of this degree.
double least_multiple_seconds(std::int64_t degree, int terms, Word below);

}  // namespace polybatch::reference
