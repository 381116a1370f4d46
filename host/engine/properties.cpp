#include "host/engine/properties.hpp"

#include "host/engine/long_arithmetic.hpp"
#include "host/engine/search_work.hpp"
#include "host/engine/sift_work.hpp"
#include "host/libraries/arithmetic.hpp"
#include "host/notation/modular_ring.hpp"
#include "host/notation/radix.hpp"

namespace polybatch {
namespace {

Verdict verdict(bool yes) { return yes ? Verdict::yes : Verdict::no; }

/// The degree, from 2 up, if the list is a matrix over GF(2) whose rows all have it and end there; otherwise
/// 0.
int common_degree(Field field, const PolyList& polys) {
  const std::size_t width = polys.width();
  if (!field.binary() || width == 0 || polys.empty()) return 0;
  const Word* const tops = polys.data() + (width - 1);
  if (tops[0] < (width == 1 ? 4 : 1)) return 0;
  const int top_bit = static_cast<int>(std::bit_width(tops[0])) - 1;
  Word differing = 0;
  for (std::size_t i = 0; i < polys.size(); ++i) differing |= tops[i * width] ^ tops[0];
  return differing >> top_bit == 0 ? static_cast<int>(64 * (width - 1)) + top_bit : 0;
}

/// Linear factors are too common to pay for a library's set-up each.
Word order_of_root(Field field, PolyView linear, const GroupOrder& group) {
  if (field.binary()) return 1;
  const ModularRing ring{field.p()};
  const Word root =
      ring.negate(linear[1] == 1 ? linear[0] : ring.multiply(linear[0], ring.invert(linear[1])));
  Word order = field.p() - 1;
  for (const mpz_class& prime : group.primes)
    for (const Word q = prime.get_ui(); order % q == 0 && ring.power(root, order / q) == 1;) order /= q;
  return order;
}

/// Where p^n - 1 is long enough for its primes to take seconds, those of p - 1 get their turn first.
bool refuted_by_norm(Field field, PolyView f) {
  constexpr std::size_t kLongGroupBits = 4096;
  return f.size() * std::bit_width(field.p()) > kLongGroupBits && !libraries::norm_generates(field, f);
}

}  // namespace

Properties::Properties(Field field, Dispatcher& dispatcher)
    : field_(field),
      dispatcher_(dispatcher),
      crossover_(field, dispatcher.instruction_set()),
      long_test_(dispatcher.instruction_set()) {}

bool Properties::suits_kernels(CostClass cost_class, std::int64_t n, std::size_t count) {
  const bool suits = n >= 2 && n <= dispatcher_.cpu().max_trial_degree(field_.p()) &&
                     (dispatcher_.forced() || crossover_.kernels_win(cost_class, n, count));
  if (!suits) dispatcher_.add_route(kLibrary);
  return suits;
}

/// The trials on lanes keep what a GPU could take, and what they are forced to.
bool Properties::suits_long_test(std::int64_t n, bool sparse, std::size_t count) const {
  if (dispatcher_.forced() && n <= dispatcher_.cpu().max_trial_degree(field_.p())) return false;
  return crossover_.long_test_wins(n, sparse && !dispatcher_.devices().on_gpu(), count);
}

const Properties::Indices& Properties::after_long_tests(const PolyList& polys, const Indices& chosen, int n,
                                                        std::vector<Verdict>& verdicts) {
  if (!suits_long_test(n, true, chosen.size())) return not_long_ = chosen;
  not_long_.clear();
  for (const std::size_t i : chosen) {
    if (suits_long_test(n, weight_of(polys[i]) <= n / 64, chosen.size())) {
      dispatcher_.add_route(kPacked);
      verdicts[i] = verdict(long_test_(polys[i]));
    } else {
      not_long_.push_back(i);
    }
  }
  return not_long_;
}

const std::vector<kernels::u8>& Properties::sift(const PolyList& polys, const Indices& chosen, int n,
                                                 const TrialPlan& plan) {
  const std::size_t width = field_.words_for(n + 1);
  rows_.resize(chosen.size() * width);
  for (std::size_t i = 0; i < chosen.size(); ++i)
    std::copy_n(polys[chosen[i]].data(), width, &rows_[i * width]);
  passed_.clear();
  dispatcher_.run(
      SiftWork{field_, {field_.p(), n, chosen.size(), rows_.data(), static_cast<int>(width)}, plan.trials()},
      passed_);
  return passed_;
}

/// A GPU finds the plain roots of single words sooner than the host could sort those out, so they go as they
/// lie.
void Properties::irreducible_in_place(const PolyList& polys, int n, std::vector<Verdict>& verdicts) {
  TrialPlan plan(field_, n);
  plan.add_irreducibility(0);
  passed_.clear();
  dispatcher_.run(SiftWork{field_, {2, n, polys.size(), polys.data(), 1}, plan.trials(), true}, passed_);
  std::ranges::transform(passed_, verdicts.begin(),
                         [](kernels::u8 passed) { return static_cast<Verdict>(passed); });
}

/// Short polynomials of one degree are so quick that grouping them would show.
void Properties::irreducible_of_one_degree(const PolyList& polys, int n, std::vector<Verdict>& verdicts) {
  const std::size_t width = polys.width(), size = polys.size();
  rows_.resize(size * width);
  undecided_.resize(size);
  std::size_t count = 0;
  const Word* f = polys.data();
  Word* row = rows_.data();
  for (std::size_t i = 0; i < size; ++i, f += width) {
    Word sum = 0;
    for (std::size_t k = 0; k < width; ++k) sum ^= row[k] = f[k];
    undecided_[count] = i;
    const std::size_t rootless = f[0] & __builtin_parityll(sum);
    count += rootless;
    row += rootless * width;
  }
  TrialPlan plan(field_, n);
  plan.add_irreducibility(0);
  passed_.clear();
  dispatcher_.run(SiftWork{field_, {2, n, count, rows_.data(), static_cast<int>(width)}, plan.trials()},
                  passed_);
  std::ranges::fill(verdicts, Verdict::no);
  for (std::size_t k = 0; k < count; ++k) verdicts[undecided_[k]] = verdict(passed_[k] != 0);
}

void Properties::irreducible(const PolyList& polys, std::vector<Verdict>& verdicts) {
  verdicts.resize(polys.size());
  if (const int n = common_degree(field_, polys); n != 0) {
    if (n < 64 && dispatcher_.devices().on_gpu()) return irreducible_in_place(polys, n, verdicts);
    if (!suits_long_test(n, true, polys.size() / 4) &&
        crossover_.kernels_win(CostClass::irreducibility, n, polys.size() / 4) &&
        n <= dispatcher_.cpu().max_trial_degree(2))
      return irreducible_of_one_degree(polys, n, verdicts);
  }
  undecided_.resize(polys.size());
  std::size_t count = 0;  // kept without a branch, which random input would mispredict
  for (std::size_t i = 0; i < polys.size(); ++i) {
    const PolyView f = polys[i];
    const std::int64_t n = degree(field_, f);
    verdicts[i] = verdict(n == 1);
    undecided_[count] = i;
    if (n > 1) count += has_plain_root(field_, f) ? 0 : 1;
  }
  by_degree_.clear();
  for (const std::size_t i : std::span(undecided_).first(count)) by_degree_.add(degree(field_, polys[i]), i);
  for (const auto& [key, all] : by_degree_.all()) {
    const auto n = static_cast<int>(key);
    const Indices& chosen = after_long_tests(polys, all, n, verdicts);
    if (chosen.empty()) continue;
    if (!suits_kernels(CostClass::irreducibility, n, chosen.size())) {
      for (const std::size_t i : chosen) verdicts[i] = verdict(libraries::irreducible(field_, polys[i]));
      continue;
    }
    TrialPlan plan(field_, n);
    plan.add_irreducibility(0);
    const auto& passed = sift(polys, chosen, n, plan);
    for (std::size_t k = 0; k < chosen.size(); ++k) verdicts[chosen[k]] = verdict(passed[k] != 0);
  }
}

void Properties::primitive(const PolyList& polys, GroupOrders& groups, std::vector<Verdict>& verdicts) {
  irreducible(polys, verdicts);
  by_degree_.clear();
  for (std::size_t i = 0; i < polys.size(); ++i) {
    if (verdicts[i] == Verdict::yes && coefficient(field_, polys[i], 0) != 0 &&
        !refuted_by_norm(field_, polys[i]))
      by_degree_.add(degree(field_, polys[i]), i);
    verdicts[i] = Verdict::no;
  }
  for (const auto& [key, chosen] : by_degree_.all()) {
    const auto n = static_cast<int>(key);
    generate_group(polys, chosen, n, groups.of_degree(n), verdicts);
  }
}

void Properties::generate_group(const PolyList& polys, const Indices& chosen, int n, const GroupOrder& group,
                                std::vector<Verdict>& verdicts) {
  if (n > 1 && group.complete() && group.primes.size() == 1 && group.primes[0] == group.value) {
    for (const std::size_t i : chosen) verdicts[i] = Verdict::yes;  // the order of x is not 1
  } else if (!suits_kernels(CostClass::order, n, chosen.size())) {
    for (const std::size_t i : chosen) verdicts[i] = libraries::generates(field_, polys[i], group);
  } else {
    TrialPlan plan(field_, n);
    plan.add_primitivity(n / 2, group);
    const auto& passed = sift(polys, chosen, n, plan);
    const Verdict passing = group.complete() ? Verdict::yes : Verdict::unknown;
    for (std::size_t k = 0; k < chosen.size(); ++k)
      verdicts[chosen[k]] = passed[k] != 0 ? passing : Verdict::no;
  }
}

// An order is below p^n, so it fits the words of its polynomial.
void Properties::order(const PolyList& polys, GroupOrders& groups, PolyList& orders) {
  orders_.assign(polys.words(), 0);
  order_of_.assign(1, orders_.data());
  by_degree_.clear();
  for (std::size_t i = 0; i < polys.size(); ++i) {
    by_degree_.add(degree(field_, polys[i]), i);
    order_of_.push_back(order_of_.back() + polys[i].size());
  }
  for (const auto& [key, chosen] : by_degree_.all()) {
    const auto n = static_cast<int>(key);
    const GroupOrder& group = groups.of_degree(n);
    if (n == 1) {
      for (const std::size_t i : chosen) *order_of_[i] = order_of_root(field_, polys[i], group);
    } else if (suits_kernels(CostClass::order, n, chosen.size())) {
      order_on_kernels(polys, chosen, n, group);
    } else {
      for (const std::size_t i : chosen)
        if (const auto order = libraries::order(field_, polys[i], group))
          std::ranges::copy(words_of(*order), order_of_[i]);
    }
  }
  orders.clear();
  for (std::size_t i = 0; i < polys.size(); ++i) orders.push(trimmed({order_of_[i], order_of_[i + 1]}));
}

/// Those of the chosen polynomials modulo which x^exponent = 1.
Properties::Indices Properties::with_power_one(const PolyList& polys, const Indices& chosen, int n,
                                               const mpz_class& exponent) {
  TrialPlan plan(field_, n);
  plan.add_power(exponent);
  const auto& passed = sift(polys, chosen, n, plan);
  Indices kept;
  for (std::size_t k = 0; k < passed.size(); ++k)
    if (passed[k] == 0) kept.push_back(chosen[k]);
  return kept;
}

/// An order that divides e lacks the factor q^k of e exactly when x^(e / q^k) = 1.
void Properties::order_on_kernels(const PolyList& polys, const Indices& chosen, int n,
                                  const GroupOrder& group) {
  const mpz_class factored = group.value / group.unfactored;
  const Indices known = group.complete() ? chosen : with_power_one(polys, chosen, n, factored);
  for (const std::size_t i : known) std::ranges::copy(words_of(factored), order_of_[i]);
  mpz_class quotient;
  for (const mpz_class& q : group.primes) {
    Indices short_of_q = known;
    for (mpz_class exponent = factored; !short_of_q.empty() && exponent % q == 0;) {
      exponent /= q;
      short_of_q = with_power_one(polys, short_of_q, n, exponent);
      for (const std::size_t i : short_of_q) {
        mpz_t order;
        mpz_divexact(quotient.get_mpz_t(), mpz_roinit_n(order, order_of_[i], order_of_[i + 1] - order_of_[i]),
                     q.get_mpz_t());
        std::fill(std::ranges::copy(words_of(quotient), order_of_[i]).out, order_of_[i + 1], 0);
      }
    }
  }
}

ItemRange Properties::scan(PolyView first, Word count, const GroupOrder* group, bool listed,
                           Findings& found) {
  if (count == 0) return {};
  const std::int64_t n = degree(field_, first);
  if (!suits_long_test(n, false, SIZE_MAX) && suits_kernels(CostClass::irreducibility, n, count))
    return dispatcher_.run(
        ScanWork{{field_, static_cast<int>(n), count, listed, rows_, first.size()}, first, group}, found);
  scan_one_by_one(first, count, group, found.polys);
  return {0, count};
}

void Properties::scan_one_by_one(PolyView first, Word count, const GroupOrder* group, PolyList& found) {
  const auto n = static_cast<int>(degree(field_, first));
  const bool long_tests = suits_long_test(n, false, SIZE_MAX);
  if (long_tests) dispatcher_.add_route(kPacked);
  PolyList irreducibles;
  Indices all;
  for (Poly f = to_poly(first); count > 0; --count, next_by_value(field_, f)) {
    if (n == 1
            ? group != nullptr && coefficient(field_, f, 0) == 0
            : has_plain_root(field_, f) || !(long_tests ? long_test_(f) : libraries::irreducible(field_, f)))
      continue;
    all.push_back(all.size());
    irreducibles.push(f);
  }
  std::vector<Verdict> verdicts(all.size(), Verdict::yes);
  if (group != nullptr && !all.empty()) generate_group(irreducibles, all, n, *group, verdicts);
  for (const std::size_t i : all)
    if (verdicts[i] == Verdict::yes) found.push(irreducibles[i]);
}

}  // namespace polybatch
