// When the kernels beat NTL and FLINT. All the measured constants of that choice are in crossover.cpp.
#pragma once
#include <cstdint>

#include "host/core/field.hpp"
#include "kernels/cpu/instruction_set.hpp"

namespace polybatch {

/// Operations whose cost grows alike.
enum class Workload { euclid, product, power, irreducibility, order };

class Crossover {
 public:
  Crossover(Field field, const kernels::InstructionSet& cpu);

  /// Whether `count` problems of this degree finish sooner on the CPU kernels than on the libraries.
  bool kernels_win(Workload workload, std::int64_t degree, std::size_t count) const;

  /// Whether a kernel, whose time follows the larger degree alone, still suits operands of these two. The
  /// libraries' time follows their product.
  bool balanced(std::int64_t lower, std::int64_t higher) const { return higher <= (lower + 9) * imbalance_; }

 private:
  int row_, lanes_, imbalance_;
  bool fast_carryless_;
};

}  // namespace polybatch
