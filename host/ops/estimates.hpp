// How long the checks of a record take, for the operations whose cost grows alike.
#pragma once
#include "host/ops/method.hpp"

namespace polybatch::ops {

using Estimate = double(Field, Operands);
/// For Method::seconds.
Estimate linear_seconds, product_seconds, division_seconds, euclid_seconds, cofactor_seconds, mulmod_seconds,
    powmod_seconds, irreducible_seconds, primitive_seconds, squarefree_seconds, factor_seconds, order_seconds;
/// For Method::library_gain.
Estimate euclid_gain, product_gain, residue_gain, trial_gain;

}  // namespace polybatch::ops
