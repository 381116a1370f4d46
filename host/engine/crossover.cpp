#include "host/engine/crossover.hpp"

#include <bit>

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
  PassCost pass[5];  // by CostClass, up to irreducibility
  int imbalance;     // about half of what the kernels gain on balanced operands
};

constexpr Costs kCosts[] = {
    {{{16, 80, 40}, {16, 80, 40}, {20, 50, 250}, {6, 10, 0}, {20, 1.5, 0}}, 8},         // GF(2)
    {{{0.85, 1300, 14}, {0.8, 450, 7}, {3, 110, 24}, {1.5, 45, 0}, {1.5, 11, 0}}, 8},   // p < 2^16
    {{{0.8, 1000, 6}, {0.9, 420, 2}, {1.5, 450, 12}, {1.4, 160, 0}, {1.3, 16, 0}}, 4},  // p < 2^31
    {{{1.1, 1200, 5}, {1.2, 430, 2}, {2.8, 140, 12}, {1.2, 55, 0}, {1.2, 11, 0}}, 4},   // p < 2^32
    {{{1.7, 900, 5}, {1.6, 350, 2}, {2.5, 220, 8}, {2.2, 90, 0}, {1.7, 22, 0}}, 2},     // p < 2^64
};

/// The most words at which the packed kernels, which need no batch, beat NTL over GF(2).
struct PackedLimits {
  std::size_t euclid, product, power, trial, factoring;
};
constexpr PackedLimits kWithInstruction{8192, 64, 8, 128, 32}, kInSoftware{4, 1, 1, 0, 1};

// The degrees from which a LongRing beats the trials on lanes on a Zen 3: for too few polynomials to fill the
// packed lanes, for sparse ones, and for any.
constexpr std::int64_t kLongTestIfFew = 320, kLongTestIfSparse = 900, kLongTest = 1500;
constexpr std::size_t kFewTests = 3;
// The degree of the modulus from which its powers beat whole vectors of lanes. A short exponent does not pay
// for bringing the base into the ring.
constexpr std::int64_t kLongPowerInBatches = 512, kLongPowerExponentBits = 8;

const Costs& costs_of(kernels::LaneWidth width) { return kCosts[static_cast<int>(width)]; }

}  // namespace

Crossover::Crossover(Field field, const kernels::InstructionSet& cpu)
    : width_(kernels::lane_width(field.p())),
      lanes_(cpu.lanes(field.p())),
      imbalance_(costs_of(width_).imbalance),
      fast_carryless_(has_carryless(cpu)) {}

bool Crossover::packed_wins(CostClass cost_class, std::size_t words) const {
  if (width_ != kernels::LaneWidth::bit) return false;
  const PackedLimits& limits = fast_carryless_ ? kWithInstruction : kInSoftware;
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
  const std::int64_t least = count < kFewTests ? kLongTestIfFew : sparse ? kLongTestIfSparse : kLongTest;
  return width_ == kernels::LaneWidth::bit && fast_carryless_ && degree >= least;
}

bool Crossover::long_power_wins(PolyView exponent, PolyView modulus, bool in_batch) const {
  return width_ == kernels::LaneWidth::bit && fast_carryless_ &&
         degree(Field(), modulus) >= (in_batch ? kLongPowerInBatches : 64) && modulus[0] % 2 != 0 &&
         degree(Field(), exponent) >= kLongPowerExponentBits;
}

bool Crossover::kernels_win(CostClass cost_class, std::int64_t degree, std::size_t count) const {
  if (degree < 1) return false;
  if (width_ == kernels::LaneWidth::bit && cost_class >= CostClass::irreducibility && fast_carryless_)
    return packed_wins(cost_class, degree / 64 + 1);
  const PassCost& cost =
      costs_of(width_).pass[static_cast<int>(cost_class == CostClass::order ? CostClass::power : cost_class)];
  // A pass costs about the same on every instruction set, unless it is on a single word.
  const double scale = lanes_ == 1 && width_ == kernels::LaneWidth::bits64 ? 0.4 : 1;
  const auto passes =
      static_cast<double>((count + lanes_ - 1) >> std::countr_zero(static_cast<Word>(lanes_)));
  const auto n = static_cast<double>(degree);
  // Multiplied out, since two divisions would show beside a lone small gcd.
  return scale * passes * ((cost.base * n + cost.overhead) * cost.slope + n * n) <
         static_cast<double>(count) * n * cost.slope;
}

}  // namespace polybatch
