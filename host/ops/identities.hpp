// Checks in linear time, for results too large to compute twice: both sides of an identity are reduced
// modulo a small polynomial on the reference path, as in casting out nines. About one in 2^32 errors passes.
#pragma once
#include "host/ops/method.hpp"

namespace polybatch::ops {

using Identity = bool(Field, Operands, const Records& values, std::size_t record);
/// The result is the product of the operands.
Identity is_product;
/// f = q g + r, with deg r < deg g.
Identity is_division;

/// The time of either.
double identity_seconds(Field field, Operands a);

}  // namespace polybatch::ops
