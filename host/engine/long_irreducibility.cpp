#include "host/engine/long_irreducibility.hpp"

#include <algorithm>
#include <cmath>

#include "host/core/steps.hpp"
#include "host/engine/conjugates.hpp"
#include "host/engine/long_arithmetic.hpp"
#include "host/engine/trial_plan.hpp"
#include "host/libraries/arithmetic.hpp"

namespace polybatch {
namespace {

// What the sieve may cost, as a share of Rabin's test.
constexpr double kDeepSieve = 0.6, kShallowSieve = 0.06;

// A test that takes longer than this says that it has begun.
constexpr double kReportedCycles = 1e9;

/// Chooses the depths of the sieve. Of the polynomials with no factor up to degree d, about d / D have none
/// up to D. Times are cycles.
struct SieveSchedule {
  double step, gcd, rabin, budget;

  /// The next depth that is worth reaching within the budget, which is charged for it, or else `depth`.
  int after(int depth) {
    const double deepest = std::min(
        {std::sqrt(depth * rabin / step), (budget - gcd) / step, std::max(3.0 * depth, 2 * gcd / step)});
    const double cost = deepest * step + gcd;
    if (deepest < 2 * depth || cost > (1 - depth / deepest) * rabin) return depth;
    budget -= cost;
    return static_cast<int>(deepest);
  }
};

}  // namespace

/// Whether a and b have a common factor, which must be one of f. A sample of those is checked on NTL.
bool LongIrreducibility::gcd_divides(PolyView f, PolyView a, PolyView b) {
  const Poly factor = packed_gcd(cpu_, a, b);
  if (factor == Poly{1}) return false;
  const double division = 64.0 * static_cast<double>(f.size() * (10 + factor.size()));
  if (allowances_.factors.affords(division, packed_gcd_cycles(cpu_, a.size())) &&
      (factor.empty() || !libraries::remainder(Field(), f, factor).empty()))
    fail_long_check(degree(Field(), f), "a gcd");
  return true;
}

/// Whether f has a factor whose degree divides d. Those but x are the factors of x^(2^d - 1) + 1, and the
/// remainder by that is the sum of f's pieces of 2^d - 1 bits, so the gcd is a short one.
bool LongIrreducibility::has_factor_in_subfield(PolyView f, int d) {
  const std::size_t period = (std::size_t{1} << d) - 1;
  const auto word = [f](std::size_t i) { return i < f.size() ? f[i] : 0; };
  Poly remainder(period / 64 + 1), binomial(remainder.size());
  for (std::size_t start = 0; start < 64 * f.size(); start += period)
    for (std::size_t i = 0, at = start / 64; i < remainder.size(); ++i, ++at)
      remainder[i] ^= word(at) >> start % 64 | word(at + 1) << 1 << (63 - start % 64);
  binomial.back() = Word{1} << period % 64;
  remainder.back() &= binomial.back() - 1;
  binomial.front() |= 1;
  return gcd_divides(f, binomial, trimmed(remainder));
}

bool LongIrreducibility::passes(PolyView f) {
  const auto n = static_cast<int>(degree(Field(), f));
  // Every degree up to a depth divides one in the upper half of that range.
  int depth = static_cast<int>(std::bit_width(static_cast<Word>(n))) - 3;
  for (int d = depth / 2 + 1; d <= depth; ++d)
    if (has_factor_in_subfield(f, d)) return false;

  CheckedRing ring(cpu_, f, LongRing::Modulus::or_reciprocal, allowances_);
  Conjugates conjugates(ring);
  const auto has_factor = [&](int first, int last) {
    return gcd_divides(ring.modulus(), ring.modulus(), conjugates.product_of_differences(first, last));
  };
  const double rabin = conjugates.cycles(n);
  if (rabin > kReportedCycles) report_step("testing irreducibility");
  SieveSchedule schedule{ring.costs().square + ring.costs().multiply / 2, packed_gcd_cycles(cpu_, f.size()),
                         rabin, (met_reducible_ ? kDeepSieve : kShallowSieve) * rabin};
  for (int next = 0; (next = std::min(schedule.after(depth), n / 2)) > depth; depth = next)
    if (has_factor(std::max(depth, next / 2) + 1, next)) return false;

  std::vector<int> divisors = maximal_divisors(n);
  std::erase_if(divisors, [depth](int d) { return d <= depth; });
  std::ranges::sort(divisors);
  for (const int d : divisors)
    if (!conjugates.composes(n)) conjugates.at(d);  // they lie on the way
  return conjugates.returns_to_x(n) &&
         std::ranges::none_of(divisors, [&](int d) { return has_factor(d, d); });
}

bool LongIrreducibility::operator()(PolyView f) {
  const bool irreducible = passes(f);
  met_reducible_ = met_reducible_ || !irreducible;
  return irreducible;
}

}  // namespace polybatch
