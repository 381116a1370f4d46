// The order of x modulo polynomials over GF(2) with a constant term, as crc::Crc wants it: 0 if it is unknown
// or does not fit a word.
#pragma once
#include "host/ops/method.hpp"

namespace polybatch::ops {

void periods(Environment& environment, const Records& records, std::vector<Word>& orders);
Word reference_period(const Domain& domain, PolyView f);

}  // namespace polybatch::ops
