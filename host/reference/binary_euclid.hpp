// Ring's gcd and xgcd over GF(2), where a step is too short to pay for a call of long division.
#pragma once
#include <array>

#include "host/reference/binary.hpp"

namespace polybatch::reference {

Bits binary_gcd(Bits f, Bits g);
/// The gcd d, and the classical u and v with d = u f + v g.
std::array<Bits, 3> binary_xgcd(Bits f, Bits g);

}  // namespace polybatch::reference
