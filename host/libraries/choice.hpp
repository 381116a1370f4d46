// Which library takes a problem. GF(2) always goes to NTL, which packs 64 coefficients to a word.
#pragma once
#include "host/libraries/flint_ring.hpp"
#include "host/libraries/ntl_ring.hpp"
#include "kernels/routing.hpp"

namespace polybatch::libraries {

using routing::LibraryCall;

/// Whether NTL does `call` sooner than FLINT on operands of this many words.
inline bool goes_to_ntl(LibraryCall call, Field field, std::size_t words) {
  return field.binary() ||
         (routing::ntl_is_faster(call, field.p(), words) && NtlPrimeRing::covers(field, words));
}

template <class Function>
auto with_ntl_ring(Field field, Function function) {
  return field.binary() ? function(NtlBinaryRing()) : function(NtlPrimeRing(field));
}

/// Calls `function` with the ring that does `call` soonest.
template <class Function>
auto with_ring(LibraryCall call, Field field, std::size_t words, Function function) {
  return goes_to_ntl(call, field, words) ? with_ntl_ring(field, function) : function(FlintRing(field));
}

}  // namespace polybatch::libraries
