// The fast side of each operation: whole batches on the engine, or record by record on the libraries.
#pragma once
#include "host/ops/operation.hpp"

namespace polybatch::batch {

using Function = void(Workspace&, const Records&, Results&);

// Of any number of operands.
Function gcd, lcm, xgcd, mul;

Function divmod, mulmod, powmod, invmod, resultant, derivative, discriminant;
Function irreducible, primitive, order, factor, squarefree, roots;

}  // namespace polybatch::batch
