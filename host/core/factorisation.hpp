// A polynomial as a product.
#pragma once
#include <algorithm>
#include <vector>

#include "host/core/poly.hpp"

namespace polybatch {

struct Factor {
  Poly poly;  // monic
  std::int64_t multiplicity = 1;
  friend bool operator==(const Factor&, const Factor&) = default;
};

/// unit * the product of the factors. The zero polynomial has unit 0 and no factors.
struct Factorisation {
  Word unit = 1;
  std::vector<Factor> factors;

  void sort_by_value() {
    std::ranges::sort(factors, [](const Factor& a, const Factor& b) { return compare(a.poly, b.poly) < 0; });
  }
  friend bool operator==(const Factorisation&, const Factorisation&) = default;
};

}  // namespace polybatch
