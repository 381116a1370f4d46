// One problem at a time, for batches too small or too long for the lanes: on the packed kernels over GF(2)
// where those win, and otherwise on NTL or FLINT.
#pragma once
#include "host/core/poly.hpp"
#include "host/core/poly_list.hpp"
#include "host/engine/checked_ring.hpp"
#include "host/engine/crossover.hpp"
#include "host/engine/dispatcher.hpp"
#include "host/libraries/quick_arithmetic.hpp"
#include "polybatch/operations.hpp"

namespace polybatch {

class OneByOne {
 public:
  OneByOne(Field field, Dispatcher& dispatcher);

  /// Appends the kernels::results_of(op) results of one record.
  void run(kernels::Op op, const PolyList& in, std::size_t record, PolyList& out);
  /// The irreducible factors, ascending by value.
  Factorisation factor(PolyView f);
  /// As Engine has it.
  std::int64_t distinct_factors(PolyView f, PolyList& factors);

 private:
  void run_library(kernels::Op op, PolyView f, PolyView g, PolyView m, PolyList& out);
  Word* scratch(std::size_t words);

  Field field_;
  Dispatcher& dispatcher_;
  const kernels::InstructionSet& cpu_;
  Crossover crossover_;
  libraries::QuickArithmetic libraries_;
  std::vector<Word> scratch_;
  Allowances allowances_;
};

}  // namespace polybatch
