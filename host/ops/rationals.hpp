// Polynomials over Q, on the reference path.
#pragma once
#include "host/ops/method.hpp"
#include "host/reference/fields.hpp"
#include "host/reference/ring.hpp"
#include "polybatch/error.hpp"

namespace polybatch {

using RationalRing = reference::Ring<reference::RationalField>;
using RationalOperands = const std::vector<RationalPoly>&;
inline constexpr RationalRing kRationals{};

/// Euclid's table and the reference path over Q grow as the square of the degree, or faster.
inline constexpr std::int64_t kMaxTextbookDegree = 1024;

inline void check_rational_degree(std::int64_t n) {
  if (n > kMaxTextbookDegree)
    throw InputError("--rational is limited to degree " + std::to_string(kMaxTextbookDegree) +
                     "; for more, work modulo a prime with -p");
}

/// Combines any number of operands from the left, with a member function of the ring.
template <auto function>
RationalResults folded_rationals(RationalOperands operands) {
  RationalPoly result = operands[0];
  for (const RationalPoly& f : std::span(operands).subspan(1)) {
    result = (kRationals.*function)(result, f);
    check_rational_degree(RationalRing::degree(result));
  }
  return {result};
}

}  // namespace polybatch
