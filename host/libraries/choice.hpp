// Which library takes a problem. GF(2) always goes to NTL, which packs 64 coefficients to a word.
#pragma once
#include "host/libraries/flint_ring.hpp"
#include "host/libraries/ntl_ring.hpp"

namespace polybatch::libraries {

enum class Task { product, division, gcd, xgcd, resultant, power };

inline bool ntl_is_faster(Task task, Field field, std::size_t coefficients) {
  return task != Task::product && field.p() > 65536 && coefficients > 500;
}

/// Calls `function` with the ring that does `task` soonest on operands of this many words.
template <class Function>
auto with_ring(Task task, Field field, std::size_t words, Function function) {
  if (field.binary()) return function(NtlBinaryRing());
  if (NtlPrimeRing::covers(field, words) && ntl_is_faster(task, field, words))
    return function(NtlPrimeRing(field));
  return function(FlintRing(field));
}

}  // namespace polybatch::libraries
