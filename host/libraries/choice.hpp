// Which library takes a problem. GF(2) always goes to NTL, which packs 64 coefficients to a word.
#pragma once
#include "host/libraries/flint_ring.hpp"
#include "host/libraries/ntl_ring.hpp"

namespace polybatch::libraries {

enum class Task { product, division, gcd, xgcd, power };

/// The crossovers of NTL 11.5 and FLINT 2.9 on a Xeon of 2017. FLINT packs small coefficients into one
/// integer, so NTL's transforms gain the sooner the larger p is.
inline bool ntl_is_faster(Task task, Field field, std::size_t n) {
  const auto bits = std::bit_width(field.p());
  switch (task) {
    case Task::product: return bits > 32 ? n >= 1024 : bits > 24 && n >= 8192;
    case Task::xgcd: return bits > 24 && n >= 900;
    case Task::division: return bits > 32 && n >= 8192;
    case Task::gcd:
      // FLINT turns to its half-gcd a little too soon.
      if (bits > 32) return n >= 128;
      return bits > 24 ? (n >= 280 && n < 1100) || n >= 8192 : bits <= 16 && n >= 200 && n < 400;
    case Task::power:
      if (bits > 24) return n <= 24 || n >= 200;
      return n >= (bits > 16 ? 450 : bits > 4 ? 1500 : 8192);
  }
  return false;
}

/// Whether NTL does `task` sooner than FLINT on operands of this many words.
inline bool goes_to_ntl(Task task, Field field, std::size_t words) {
  return field.binary() || (ntl_is_faster(task, field, words) && NtlPrimeRing::covers(field, words));
}

template <class Function>
auto with_ntl_ring(Field field, Function function) {
  return field.binary() ? function(NtlBinaryRing()) : function(NtlPrimeRing(field));
}

/// Calls `function` with the ring that does `task` soonest.
template <class Function>
auto with_ring(Task task, Field field, std::size_t words, Function function) {
  return goes_to_ntl(task, field, words) ? with_ntl_ring(field, function) : function(FlintRing(field));
}

}  // namespace polybatch::libraries
