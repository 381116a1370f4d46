// The orders of many units at once, each in the field that its own irreducible modulus defines.
#pragma once
#include "host/ops/method.hpp"

namespace polybatch::ops {

/// For pairs g, f with g reduced and not zero. An order is 0 where it is unknown.
void unit_orders(Environment& env, const PolyList& pairs, PolyList& orders);

}  // namespace polybatch::ops
