// How long the reference path takes on a record, for the operations whose cost grows alike.
#pragma once
#include "host/ops/method.hpp"

namespace polybatch::ops {

using Estimate = double(Field, Operands);
Estimate euclid_seconds, powmod_seconds, irreducible_seconds, factor_seconds, order_seconds;

}  // namespace polybatch::ops
