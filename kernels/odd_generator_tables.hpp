// Builds and owns the tables of the unordered search over Z_p.
#pragma once
#include <span>
#include <vector>

#include "kernels/odd_generator.hpp"

namespace polybatch::kernels {

/// How many blocks the search has, or 0 if it does not cover this field and degree.
u64 odd_generator_blocks(u64 p, std::int64_t degree, bool primitive);
/// The exponents of a search that is covered, without the primes.
Exponents exponents_of(u64 p, int degree, bool primitive);

class OddGeneratorTables {
 public:
  /// `polynomial` is monic and primitive, and `primes` are those of p^n - 1. The polynomial fixes the order
  /// of the results, on which stored checkpoints depend.
  OddGeneratorTables(u64 p, std::span<const u64> polynomial, std::span<const u64> primes, bool primitive);
  OddGeneratorTables(const OddGeneratorTables&) = delete;
  OddGeneratorTables& operator=(const OddGeneratorTables&) = delete;

  const OddGenerator& generator() const { return generator_; }
  std::span<const u16> jumps() const { return {generator_.jumps, jumps_.size() * Line::kSize}; }
  std::span<const u16> traces() const { return {generator_.traces, traces_.size() * Line::kSize}; }

 private:
  struct alignas(64) Line {
    static constexpr int kSize = OddGenerator::kMaxDegree;
    u16 entries[kSize] = {};
  };
  using Element = std::vector<u32>;

  void times_alpha(Element& a) const;
  Element square(Element a, std::span<Line> matrix, int column) const;
  void build_divisors();
  void build_jumps();
  void build_traces();

  OddGenerator generator_{};
  Element tail_;  // alpha^n
  std::vector<Line> jumps_, traces_;
};

}  // namespace polybatch::kernels
