#include "host/engine/trial_plan.hpp"

#include <algorithm>

namespace polybatch {

using kernels::Trial;

std::vector<int> maximal_divisors(int n) {
  std::vector<int> divisors;
  for (int r = 2, rest = n; rest > 1; ++r) {
    if (rest % r == 0) divisors.push_back(n / r);
    while (rest % r == 0) rest /= r;
  }
  return divisors;
}

void TrialPlan::add_frobenius(Trial::Kind kind, int steps, const std::vector<int>& degrees) {
  std::vector<Word>& bits = bits_.emplace_back(steps / 64 + 1);
  for (const int i : degrees) bits[i / 64] |= Word{1} << (i % 64);
  trials_.push_back({kind, steps + 1, bits.data()});
}

/// Returns the depth reached. About one candidate in 1.8 d has no factor up to degree d, and looking that
/// far costs about 2 d of the n steps of Rabin's test, so each trial goes four times as far as the last.
int TrialPlan::add_small_factors(int depth) {
  const auto deepen = [&](int to) {
    std::vector<int> degrees;  // every smaller degree divides one of these
    for (int i = std::max(depth, to / 2) + 1; i <= to; ++i) degrees.push_back(i);
    add_frobenius(Trial::coprime, to, degrees);
    depth = to;
  };
  // Each trial past depth 1 builds the matrix of the Frobenius map, which is cheap only for a small p.
  const bool cheap_steps = field_.p() <= static_cast<Word>(degree_) / 4;
  const int first = std::min(degree_ / 2, field_.binary() ? 7 : cheap_steps ? 4 : 1);
  if (2 * depth <= first) deepen(first);
  while (cheap_steps && 16 * depth <= degree_) deepen(4 * depth);
  return depth;
}

void TrialPlan::add_irreducibility(int depth) {
  if (depth < degree_ / 2) depth = add_small_factors(depth);
  if (depth >= degree_ / 2) return;
  std::vector<int> degrees = maximal_divisors(degree_);
  std::erase_if(degrees, [depth](int d) { return d <= depth; });
  add_frobenius(Trial::rabin, degree_, degrees);
}

void TrialPlan::add_primitivity(int depth, const GroupOrder& group) {
  if (depth < degree_ / 2) depth = add_small_factors(depth);
  const bool irreducible = depth >= degree_ / 2;
  // Rabin's gcds are not needed: only a field has an element of order p^n - 1.
  if (!irreducible) add_frobenius(Trial::rabin, degree_, {});
  const int subfield = field_.binary() ? kernels::norm_degree(degree_) : 0;
  const mpz_class by_norms = subfield >= 4 ? (Word{1} << subfield) - 1 : 1;
  if (by_norms > 1) add_exponent(Trial::norms, group.value / by_norms);
  for (const mpz_class& q : group.primes) {
    const mpz_class exponent = group.value / q;
    if (by_norms % q != 0 && (!irreducible || !in_subfield(exponent))) add_power(exponent);
  }
  const mpz_class factored = group.value / group.unfactored;
  if (!group.complete() && (!irreducible || !in_subfield(factored))) add_power(factored);
}

/// Whether x^order = 1 would put x in a proper subfield, which no root of an irreducible polynomial is in.
bool TrialPlan::in_subfield(const mpz_class& order) const {
  for (const int d : maximal_divisors(degree_)) {
    mpz_class size;
    mpz_ui_pow_ui(size.get_mpz_t(), field_.p(), d);
    if ((size - 1) % order == 0) return true;
  }
  return false;
}

void TrialPlan::add_power(const mpz_class& exponent) { add_exponent(Trial::power, exponent); }

void TrialPlan::add_exponent(Trial::Kind kind, const mpz_class& exponent) {
  const auto length = static_cast<int>(mpz_sizeinbase(exponent.get_mpz_t(), 2));
  std::vector<Word>& bits = bits_.emplace_back(length / 64 + 1);
  mpz_export(bits.data(), nullptr, -1, sizeof(Word), 0, 0, exponent.get_mpz_t());
  trials_.push_back({kind, length, bits.data()});
}

}  // namespace polybatch
