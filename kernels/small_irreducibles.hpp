// The irreducible polynomials over GF(2) that the sieve crosses off.
#pragma once
#include <span>
#include <vector>

#include "kernels/common.hpp"

namespace polybatch::kernels {

class SmallIrreducibles {
 public:
  /// Those of a degree from 2 to 24, ascending. They are found on first use, and stay valid.
  std::span<const u32> of_degree(int degree);

 private:
  std::vector<u32> by_degree_[25];
};

}  // namespace polybatch::kernels
