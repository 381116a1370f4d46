// The elliptic-curve method with rising bounds, each curve charged by a model of its running time.
#include "host/factors/splitting.hpp"

#include <algorithm>
#include <cmath>

#include "host/core/steps.hpp"
#include "host/factors/primality.hpp"
#include "host/libraries/integers.hpp"

namespace polybatch {
namespace {

// Budgets in seconds on a 2 GHz Xeon of 2017. Curves nearly always finish a composite of up to kSmallBits,
// and seldom one of more than kHopefulBits. With one of those in hand the search only looks for the small
// primes, which refute most polynomials.
constexpr double kBudgetForSmall = 15, kBudget = 4, kBudgetWithoutHope = 0.5;
constexpr double kSmallBits = 160, kHopefulBits = 400;

/// A stage-one bound and how many curves to try with it: enough for about 9, 12, 15, 20 and 25 digits.
struct Level {
  Word bound, curves;
};
constexpr Level kLevels[] = {{150, 8}, {500, 16}, {2000, 40}, {11000, 120}, {50000, 300}};

double bits(const mpz_class& n) { return static_cast<double>(mpz_sizeinbase(n.get_mpz_t(), 2)); }
double mulmod_seconds(const mpz_class& n) {
  return 1e-9 * (50 + 0.4 * bits(n) + 5 * std::pow(bits(n) / 64, 1.8));
}
double curve_seconds(const mpz_class& n, Word bound) {
  return 35 * static_cast<double>(bound) * mulmod_seconds(n);
}
double primality_seconds(const mpz_class& n) { return 3 * bits(n) * mulmod_seconds(n); }

class Search {
 public:
  /// Files n as primes, or as a composite to be split. One too long for the budget to test is put off.
  void add(mpz_class n) {
    for (const mpz_class& q : primes_) mpz_remove(n.get_mpz_t(), n.get_mpz_t(), q.get_mpz_t());
    if (n.fits_ulong_p()) {
      for (const Word q : libraries::prime_factors(n.get_ui())) primes_.emplace_back(q);
    } else if (!spend(primality_seconds(n), bits(n) > kHopefulBits ? kBudget : HUGE_VAL)) {
      hopeful_ = false;
      untested_.insert(std::ranges::lower_bound(untested_, n), n);
    } else if (is_prime(n)) {
      primes_.push_back(n);
    } else if (mpz_perfect_square_p(n.get_mpz_t()) != 0) {
      add(sqrt(n));
    } else {
      composites_.insert(std::ranges::lower_bound(composites_, n), n);
    }
  }

  /// Gives each composite, smallest first, the curves of this level until it splits.
  void try_level(Level level) {
    for (std::size_t i = 0; i < composites_.size();) {
      const std::optional<mpz_class> divisor = divisor_of(composites_[i], level);
      if (!divisor) {
        ++i;
        continue;
      }
      const mpz_class rest = composites_[i] / *divisor;
      composites_.erase(composites_.begin() + static_cast<std::ptrdiff_t>(i));
      add(*divisor);
      add(rest);
      i = 0;
    }
    if (!composites_.empty() && level.bound >= 2000 && bits(composites_.back()) > kHopefulBits)
      hopeful_ = false;
  }

  /// A long test is worth its time only if it may complete the factorisation.
  void test_the_rest() {
    if (!composites_.empty() || (!untested_.empty() && bits(untested_.back()) > kMaxTestedBits)) return;
    for (const mpz_class& n : untested_) {
      if (!is_prime(n)) return;
      primes_.push_back(n);
    }
  }

  const std::vector<mpz_class>& primes() const { return primes_; }

 private:
  bool spend(double seconds, double budget) {
    if (spent_ + seconds > budget) return false;
    spent_ += seconds;
    return true;
  }

  double budget_for(const mpz_class& n) const {
    if (!hopeful_ || bits(n) > kHopefulBits) return kBudgetWithoutHope;
    return bits(composites_.back()) <= kSmallBits ? kBudgetForSmall : kBudget;
  }

  std::optional<mpz_class> divisor_of(const mpz_class& n, Level level) {
    const double budget = budget_for(n);
    for (Word curve = 0; curve < level.curves && spend(curve_seconds(n, level.bound), budget); ++curve) {
      if (spent_ > kBudgetWithoutHope) report_step("factoring p^n - 1");
      if (auto divisor = curves_.proper_divisor(n, level.bound)) return divisor;
    }
    return std::nullopt;
  }

  std::vector<mpz_class> primes_, composites_, untested_;  // the last two ascend
  double spent_ = 0;
  libraries::EllipticCurves curves_;
  bool hopeful_ = true;
};

}  // namespace

std::vector<mpz_class> find_primes(std::vector<mpz_class> numbers, bool hopeless) {
  std::ranges::sort(numbers);
  Search search;
  for (const mpz_class& n : numbers) search.add(n);
  for (const Level level : kLevels) search.try_level(level);
  if (!hopeless) search.test_the_rest();
  return search.primes();
}

}  // namespace polybatch
