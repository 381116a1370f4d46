// The candidates of a window over Z_p. A segment is the p^w polynomials that share all but their last w
// coefficients, and has a byte for each, in which the multiples of small irreducibles are crossed off.
#pragma once
#include <functional>
#include <vector>

#include "kernels/cpu/instruction_set.hpp"

namespace polybatch::kernels {

class OddCandidateSource {
 public:
  /// Receives the rows of one piece, and may change them.
  using Consumer = std::function<void(std::vector<u64>& rows)>;

  explicit OddCandidateSource(const InstructionSet& kernels) : kernels_(kernels) {}

  static int sieve_depth(u64 p, int degree, u64 count);
  void list(const Window& window, const Consumer& consume);

 private:
  /// Those of one degree, laid out as OddSieveStep says.
  struct Irreducibles {
    std::vector<u16> coefficients;
    std::size_t count = 0, stride = 0;
  };

  void list_unsieved(const Window& window, const Consumer& consume);
  void list_sieved(const Window& window, const Consumer& consume);
  void cross_off(const std::vector<u64>& base, int width, int depth);
  void find_irreducibles(int degree);
  void find_generators();
  void open_segment(const Window& window, u64 size);

  const InstructionSet& kernels_;
  // What is known of the last p.
  u64 p_ = 0;
  std::vector<Irreducibles> irreducibles_;  // from degree 1 up
  std::vector<u8> generators_;              // which residues generate the units

  std::vector<u8> places_;
  std::vector<u32> open_;
  std::vector<u64> rows_;
};

}  // namespace polybatch::kernels
