// Builds and owns the tables of the unordered search over GF(2).
#pragma once
#include <span>
#include <vector>

#include "kernels/jobs.hpp"

namespace polybatch::kernels {

class GeneratorTables {
 public:
  /// `modulus` is primitive, and `primes` are those of 2^degree - 1. The modulus fixes the order of the
  /// results, on which stored checkpoints depend.
  GeneratorTables(int degree, u64 modulus, std::span<const u64> primes);
  GeneratorTables(const GeneratorTables&) = delete;
  GeneratorTables& operator=(const GeneratorTables&) = delete;

  const Generator& generator() const { return generator_; }

 private:
  struct alignas(64) Lanes {
    u64 words[Generator::kWords] = {};
  };

  u64 product(u64 a, u64 b) const;
  u64 times_x(u64 a) const;
  u64 trace_mask() const;
  void build_jumps();
  void build_traces();
  void build_endings();

  Generator generator_{};
  std::vector<u64> jumps_;
  std::vector<Lanes> traces_, endings_;
};

}  // namespace polybatch::kernels
