#include "host/engine/crossover.hpp"

#include <bit>

#include "kernels/routing.hpp"

namespace polybatch {
namespace {

const routing::LaneCosts& costs_of(kernels::LaneWidth width) {
  return routing::kLaneCosts[static_cast<int>(width)];
}

}  // namespace

Crossover::Crossover(Field field, const kernels::InstructionSet& cpu)
    : width_(kernels::lane_width(field.p())),
      lanes_(cpu.lanes(field.p())),
      imbalance_(costs_of(width_).imbalance),
      fast_carryless_(has_carryless(cpu)) {}

bool Crossover::packed_wins(CostClass cost_class, std::size_t words) const {
  if (width_ != kernels::LaneWidth::bit) return false;
  const routing::PackedLimits& limits =
      fast_carryless_ ? routing::kWithCarryless : routing::kWithoutCarryless;
  switch (cost_class) {
    case CostClass::euclid:
    case CostClass::cofactors: return words <= limits.euclid;
    case CostClass::product: return words <= limits.product;
    case CostClass::power: return words <= limits.power;
    case CostClass::factoring: return words <= limits.factoring;
    default: return words <= limits.trial;
  }
}

bool Crossover::long_test_wins(std::int64_t degree, bool sparse, std::size_t count) const {
  const std::int64_t least = count < routing::kFewTests ? routing::kLongTestIfFew
                             : sparse                   ? routing::kLongTestIfSparse
                                                        : routing::kLongTest;
  return width_ == kernels::LaneWidth::bit && fast_carryless_ && degree >= least;
}

bool Crossover::long_power_wins(PolyView exponent, PolyView modulus, bool in_batch) const {
  return width_ == kernels::LaneWidth::bit && fast_carryless_ &&
         degree(Field(), modulus) >= (in_batch ? routing::kLongPowerInBatches : routing::kLongPower) &&
         modulus[0] % 2 != 0 && degree(Field(), exponent) >= routing::kLongPowerExponentBits;
}

bool Crossover::kernels_win(CostClass cost_class, std::int64_t degree, std::size_t count) const {
  if (degree < 1) return false;
  if (width_ == kernels::LaneWidth::bit && cost_class >= CostClass::irreducibility && fast_carryless_)
    return packed_wins(cost_class, degree / 64 + 1);
  const routing::PassCost& cost =
      costs_of(width_).pass[static_cast<int>(cost_class == CostClass::order ? CostClass::power : cost_class)];
  const double scale = lanes_ == 1 && width_ == kernels::LaneWidth::bits64 ? routing::kSingleWordPass : 1;
  const auto passes =
      static_cast<double>((count + lanes_ - 1) >> std::countr_zero(static_cast<Word>(lanes_)));
  const auto n = static_cast<double>(degree);
  // Multiplied out, since two divisions would show beside a lone small gcd.
  return scale * passes * ((cost.base * n + cost.overhead) * cost.slope + n * n) <
         static_cast<double>(count) * n * cost.slope;
}

}  // namespace polybatch
