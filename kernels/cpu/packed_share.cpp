#include "kernels/cpu/packed_share.hpp"

namespace polybatch::kernels {
namespace {

/// Given the cost of one problem packed, and of a whole vector bit-sliced.
std::size_t cheaper_packed(std::size_t count, std::size_t lanes, std::size_t packed, std::size_t sliced) {
  if (packed * lanes < sliced) return count;
  return packed * (count % lanes) < sliced ? count % lanes : 0;
}

}  // namespace

int gcd_terms(const Trial& trial) {
  int terms = 0;
  for (int i = 1; (trial.kind == Trial::coprime || trial.kind == Trial::rabin) && i < trial.length; ++i)
    terms += bit_of(trial.bits, i) ? 1 : 0;
  return terms;
}

std::size_t packed_share(const InstructionSet& kernels, const Batch& batch) {
  if (batch.p != 2 || is_modular(batch.op) || batch.op == Op::lfsr) return 0;
  // Nanoseconds on a Zen 3. On a Skylake Xeon a pass of AVX-512 takes four fifths as long as one of AVX2.
  const std::size_t n = batch.degree, rows = results_of(batch.op), lanes = kernels.lanes(2);
  const std::size_t sliced = (n * n + 75 * n) * (4 * rows + 1) / (lanes == 512 ? 13 : 11);
  const std::size_t packed = 40 + 5 * n / 2 + rows * (n / 4 + n * n / 5500) * kernels.carryless_cycles / 2;
  return cheaper_packed(batch.count, lanes, packed, sliced);
}

std::size_t packed_share(const InstructionSet& kernels, const Candidates& candidates, const Trial& trial) {
  if (candidates.p != 2) return 0;
  // Instructions, but for the gcd, which costs the same either way. Past 7 words, packed code is not
  // unrolled.
  const std::size_t n = candidates.degree, words = (n + 63) / 64, lanes = kernels.lanes(2);
  const std::size_t squares = trial.length + 2 * gcd_terms(trial);
  const std::size_t sliced = squares * ((lanes == 512 ? 3 : 5) * n * n / 2 + 8 * n);
  const std::size_t square =
      (words * words + 5 * words + 12) * kernels.carryless_cycles * (words < 8 ? 1 : 2);
  const std::size_t packed = (squares * square + 600) / (kernels.wide_trial != nullptr ? 2 : 1);
  return cheaper_packed(candidates.count, lanes, packed, sliced);
}

}  // namespace polybatch::kernels
