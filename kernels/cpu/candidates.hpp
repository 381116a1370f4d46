// Lists the candidates of a window that its sieve lets through, in ascending order and in pieces that
// stay in cache.
#pragma once
#include "kernels/cpu/odd_candidates.hpp"
#include "kernels/small_irreducibles.hpp"

namespace polybatch::kernels {

class CandidateSource {
 public:
  using Consumer = OddCandidateSource::Consumer;

  explicit CandidateSource(const InstructionSet& kernels) : kernels_(kernels), odd_(kernels) {}

  static int sieve_depth(u64 p, int degree, u64 count);
  void list(const Window& window, const Consumer& consume);

 private:
  void list_binary(const Window& window, const Consumer& consume);
  void sieve(const Window& window, const std::vector<u64>& base, int width);

  const InstructionSet& kernels_;
  SmallIrreducibles irreducibles_;
  std::vector<u64> places_, rows_;
  OddCandidateSource odd_;
};

}  // namespace polybatch::kernels
