// When the kernels beat NTL and FLINT. The measured constants are in kernels/routing.hpp.
#pragma once
#include <cstdint>

#include "host/core/poly.hpp"
#include "kernels/cpu/instruction_set.hpp"

namespace polybatch {

/// Operations whose cost grows alike.
enum class CostClass { euclid, cofactors, product, power, irreducibility, order, factoring };

inline CostClass cost_class_of(kernels::Op op) {
  if (is_modular(op)) return has_exponent(op) ? CostClass::power : CostClass::product;
  return results_of(op) > 1 ? CostClass::cofactors : CostClass::euclid;
}

inline bool has_carryless(const kernels::InstructionSet& cpu) { return cpu.carryless_cycles < 10; }

class Crossover {
 public:
  Crossover(Field field, const kernels::InstructionSet& cpu);

  /// Whether `count` problems of this degree finish sooner on the CPU kernels than on the libraries.
  bool kernels_win(CostClass cost_class, std::int64_t degree, std::size_t count) const;

  /// Whether one problem of this many words finishes sooner on the packed kernels than on the libraries.
  bool packed_wins(CostClass cost_class, std::size_t words) const;

  /// Whether a LongRing finishes `count` tests of irreducibility, or one power, sooner than the other routes.
  bool long_test_wins(std::int64_t degree, bool sparse, std::size_t count) const;
  bool long_power_wins(PolyView exponent, PolyView modulus, bool in_batch) const;

  /// Whether a kernel, whose time follows the larger degree alone, still suits operands of these two. The
  /// libraries' time follows their product.
  bool balanced(std::int64_t lower, std::int64_t higher) const { return higher <= (lower + 9) * imbalance_; }

 private:
  kernels::LaneWidth width_;
  int lanes_, imbalance_;
  bool fast_carryless_;
};

}  // namespace polybatch
