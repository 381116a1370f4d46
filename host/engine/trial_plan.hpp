// Chooses the trials that decide irreducibility or primitivity at one degree. Most candidates fail early,
// so the cheap trials come first.
#pragma once
#include <deque>
#include <span>
#include <vector>

#include "host/core/group_order.hpp"
#include "host/core/poly.hpp"
#include "kernels/jobs.hpp"

namespace polybatch {

/// n / r for each prime r of n: every proper divisor of n divides one of them.
std::vector<int> maximal_divisors(int n);

class TrialPlan {
 public:
  TrialPlan(Field field, int degree) : field_(field), degree_(degree) {}

  // The candidates are known to have no factor of degree up to `depth`.
  void add_irreducibility(int depth);
  /// With a group that is not complete, passing proves nothing.
  void add_primitivity(int depth, const GroupOrder& group);
  /// Passes when x^exponent != 1.
  void add_power(const mpz_class& exponent);

  std::span<const kernels::Trial> trials() const { return trials_; }

 private:
  int add_small_factors(int depth);
  void add_frobenius(kernels::Trial::Kind kind, int steps, const std::vector<int>& degrees);
  void add_exponent(kernels::Trial::Kind kind, const mpz_class& exponent);
  bool in_subfield(const mpz_class& order) const;

  Field field_;
  int degree_;
  std::vector<kernels::Trial> trials_;
  std::deque<std::vector<Word>> bits_;
};

}  // namespace polybatch
