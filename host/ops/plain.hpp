// The slow side of each operation: one record on the reference path, and how long that may take.
#pragma once
#include "host/ops/operation.hpp"

namespace polybatch::plain {

using Function = void(Workspace&, Operands, Results&);
Function gcd, lcm, xgcd, mul, divmod, mulmod, powmod, invmod, resultant, derivative, discriminant;
Function irreducible, primitive, order, factor, squarefree, roots;

using Estimate = double(Field, Operands);
Estimate euclid_seconds, powmod_seconds, irreducible_seconds, factor_seconds, order_seconds;

}  // namespace polybatch::plain
