// Lists the candidates of a window that its sieve lets through, in ascending order and in pieces that
// stay in cache.
#pragma once
#include <functional>
#include <vector>

#include "kernels/cpu/instruction_set.hpp"
#include "kernels/small_irreducibles.hpp"

namespace polybatch::kernels {

class CandidateSource {
 public:
  /// Receives the rows of one piece, and may change them.
  using Consumer = std::function<void(std::vector<u64>& rows)>;

  explicit CandidateSource(const InstructionSet& kernels) : kernels_(kernels) {}

  static int sieve_depth(u64 p, int degree, u64 count);
  void list(const Window& window, const Consumer& consume);

 private:
  void list_binary(const Window& window, const Consumer& consume);
  void list_odd(const Window& window, const Consumer& consume);
  void sieve(const Window& window, const std::vector<u64>& base, int width);
  const std::vector<u8>& generators(u64 p);

  const InstructionSet& kernels_;
  SmallIrreducibles irreducibles_;
  std::vector<u64> places_, rows_;
  std::vector<u8> generators_;  // which residues generate the units of Z_p, for the last p
};

}  // namespace polybatch::kernels
