#include "host/engine/crossover.hpp"

namespace polybatch {
namespace {

/// One pass of a kernel, over a whole vector of problems, takes as long as base + degree / slope calls of
/// the library. The kernels are quadratic and the libraries are not, so the ratio grows with the degree.
struct PassCost {
  double base, slope;
};

struct Costs {
  PassCost by_workload[4];
  int imbalance;
};

constexpr Costs kCosts[] = {
    {{{4, 64}, {16, 2}, {4, 2}, {4, 2}}, 16},            // GF(2)
    {{{1.2, 500}, {2, 40}, {1.5, 40}, {1.5, 40}}, 8},    // p < 2^16
    {{{0.6, 1000}, {1, 100}, {0.8, 100}, {1, 100}}, 4},  // p < 2^31
    {{{1.6, 400}, {2, 40}, {2, 40}, {2, 40}}, 4},        // p < 2^32
    {{{2, 400}, {3, 30}, {3, 30}, {3, 30}}, 2},          // p < 2^64
};

// Over GF(2), trials have a packed kernel too, which needs no batch.
constexpr std::int64_t kLargestPackedTrial = 2048;

}  // namespace

Crossover::Crossover(Field field, const kernels::InstructionSet& cpu)
    : row_(field.binary()         ? 0
           : field.p() >> 16 == 0 ? 1
           : field.p() >> 31 == 0 ? 2
           : field.p() >> 32 == 0 ? 3
                                  : 4),
      lanes_(cpu.lanes(field.p())),
      imbalance_(kCosts[row_].imbalance),
      fast_carryless_(cpu.carryless_cycles < 10) {}

bool Crossover::kernels_win(Workload workload, std::int64_t degree, std::size_t count) const {
  if (row_ == 0 && workload >= Workload::irreducibility && fast_carryless_)
    return degree <= kLargestPackedTrial;
  const PassCost cost =
      kCosts[row_].by_workload[static_cast<int>(workload == Workload::order ? Workload::power : workload)];
  const std::size_t passes = (count + lanes_ - 1) / lanes_;
  const double scale = lanes_ == 1 ? 0.2 : 1;
  return scale * static_cast<double>(passes) * (cost.base + static_cast<double>(degree) / cost.slope) <
         static_cast<double>(count);
}

}  // namespace polybatch
