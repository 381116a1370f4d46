#include "host/engine/crossover.hpp"

namespace polybatch {
namespace {

/// One pass of an AVX-512 kernel, over a whole vector of problems of degree n, takes as long as
/// base + n / slope + overhead / n calls of the faster library. The kernels are quadratic and the libraries
/// are not, so the ratio grows with n. bench_crossover measures it; these fits lie a little above what it
/// gave on a Skylake Xeon with NTL 11.5 and FLINT 2.9.
struct PassCost {
  double base, slope, overhead;
};

struct Costs {
  PassCost euclid, product, power, irreducibility;
  int imbalance;  // about half of what the kernels gain on balanced operands
};

constexpr Costs kCosts[] = {
    {{16, 80, 40}, {20, 50, 250}, {6, 10, 0}, {20, 1.5, 0}, 8},       // GF(2)
    {{1.2, 400, 12}, {3, 110, 30}, {1.5, 45, 0}, {1.5, 11, 0}, 8},    // p < 2^16
    {{0.7, 900, 4}, {0.8, 900, 12}, {0.8, 300, 0}, {0.7, 30, 0}, 4},  // p < 2^31
    {{1.4, 350, 4}, {2.8, 140, 12}, {1.2, 55, 0}, {1.2, 11, 0}, 4},   // p < 2^32
    {{1.7, 400, 4}, {2.5, 220, 8}, {2.2, 90, 0}, {1.7, 22, 0}, 2},    // p < 2^64
};

// Over GF(2), trials have a packed kernel too, which needs no batch and wins up to this degree.
constexpr std::int64_t kLargestPackedTrial = 2048;

int row_of(Word p) { return p == 2 ? 0 : p >> 16 == 0 ? 1 : p >> 31 == 0 ? 2 : p >> 32 == 0 ? 3 : 4; }

}  // namespace

Crossover::Crossover(Field field, const kernels::InstructionSet& cpu)
    : row_(row_of(field.p())),
      lanes_(cpu.lanes(field.p())),
      imbalance_(kCosts[row_].imbalance),
      fast_carryless_(cpu.carryless_cycles < 10) {}

bool Crossover::kernels_win(Workload workload, std::int64_t degree, std::size_t count) const {
  if (row_ == 0 && workload >= Workload::irreducibility && fast_carryless_)
    return degree <= kLargestPackedTrial;
  const Costs& costs = kCosts[row_];
  const PassCost cost = workload == Workload::euclid           ? costs.euclid
                        : workload == Workload::product        ? costs.product
                        : workload == Workload::irreducibility ? costs.irreducibility
                                                               : costs.power;
  const std::size_t passes = (count + lanes_ - 1) / lanes_;
  const auto n = static_cast<double>(degree);
  const double scale = lanes_ == 1 && row_ == 4 ? 0.4 : 1;  // a pass costs about the same at any other width
  return scale * static_cast<double>(passes) * (cost.base + n / cost.slope + cost.overhead / n) <
         static_cast<double>(count);
}

}  // namespace polybatch
