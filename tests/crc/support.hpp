// What the tests of CRCs share.
#pragma once
#include "host/crc/distance.hpp"
#include "host/crc/multiples.hpp"
#include "host/libraries/arithmetic.hpp"
#include "host/reference/multiples.hpp"
#include "tests/support/random.hpp"

namespace polybatch::crc {

inline Poly random_crc(testing::Random& random, std::size_t width) {
  Poly f = random.poly(Field(), static_cast<std::int64_t>(width));
  f[0] |= 1;
  return f;
}

/// The order of x if it is below `below`, and otherwise 0, which is as good for lengths below that.
inline Word period_below(PolyView f, Word below) {
  const Multiple binomial = reference::least_multiple(f, 2, below);
  return binomial.empty() ? 0 : binomial[0];
}

inline Distances fast_distances(Multiples& multiples, std::optional<Word> effort = {}) {
  return {fast_method(multiples), effort};
}

}  // namespace polybatch::crc
