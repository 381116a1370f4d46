#include "kernels/cpu/packed_share.hpp"

#include "kernels/routing.hpp"

namespace polybatch::kernels {
namespace {

std::size_t cheaper_packed(std::size_t count, std::size_t lanes, routing::BinaryCosts costs) {
  if (costs.packed * lanes < costs.sliced) return count;
  return costs.packed * (count % lanes) < costs.sliced ? count % lanes : 0;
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
  const std::size_t lanes = kernels.lanes(2);
  return cheaper_packed(
      batch.count, lanes,
      routing::euclid_costs(batch.degree, results_of(batch.op), lanes, kernels.carryless_cycles));
}

std::size_t packed_share(const InstructionSet& kernels, const Candidates& candidates, const Trial& trial) {
  if (candidates.p != 2) return 0;
  // The gcd itself costs the same either way.
  const std::size_t lanes = kernels.lanes(2), squares = trial.length + 2 * gcd_terms(trial);
  routing::BinaryCosts costs =
      routing::trial_costs(candidates.degree, squares, lanes, kernels.carryless_cycles);
  costs.packed /= routing::wide_gain(kernels.wide_lanes);
  return cheaper_packed(candidates.count, lanes, costs);
}

}  // namespace polybatch::kernels
