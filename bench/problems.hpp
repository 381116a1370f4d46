// Seeded records for one operation, which the engine and the libraries can each solve.
#pragma once
#include <optional>

#include "bench/baselines.hpp"
#include "bench/comparison.hpp"
#include "host/engine/engine.hpp"

namespace polybatch::bench {

class Problems {
 public:
  /// Operands have exactly this degree, except that those of a modular operation are one below the modulus.
  /// Exponents have 64 bits.
  Problems(Task task, Field field, int degree, std::size_t count, const DeviceChoice& choice, Word seed = 0);

  const PolyList& records() const { return records_; }
  /// Runs the engine on all the records, and returns their number.
  std::size_t solve();
  /// The engine's answer, in the form of Baseline::answer.
  Poly answer(std::size_t record) const;
  /// A library on the first `count` records. Throws unless its answers are the engine's.
  Contender checked_library(const std::string& name, std::size_t count);

 private:
  Task task_;
  Field field_;
  int degree_;
  Devices devices_;
  Engine engine_;
  GroupOrders groups_;
  PolyList records_, polys_;
  std::vector<Word> words_;
  std::vector<Verdict> verdicts_;
  std::vector<std::optional<mpz_class>> orders_;
};

}  // namespace polybatch::bench
