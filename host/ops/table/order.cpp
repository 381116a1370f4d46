// order: the lcm of the orders modulo the irreducible factors, times a power of p if some of those are
// repeated.
#include "host/core/elements.hpp"
#include "host/notation/radix.hpp"
#include "host/ops/evaluator.hpp"
#include "host/ops/table/row.hpp"
#include "host/ops/unit_orders.hpp"
#include "host/reference/linear.hpp"

namespace polybatch::ops {
namespace {

using Order = std::optional<mpz_class>;

/// Takes the orders modulo the factors of one record after another, in the same memory.
class Period {
 public:
  Period(const Domain& domain, Results& results) : domain_(domain), results_(results) {}

  /// An unknown order is 0, and makes the lcm 0.
  void include(PolyView factor, PolyView order) {
    if (order.empty()) note_unfactored(domain_, degree(domain_.field, factor), results_);
    mpz_t view;
    const mpz_srcptr number = mpz_roinit_n(view, order.data(), std::ssize(order));
    value_ == 1 ? mpz_set(value_.get_mpz_t(), number)
                : mpz_lcm(value_.get_mpz_t(), value_.get_mpz_t(), number);
  }
  void include(PolyView factor, const Order& order) {
    include(factor, order ? words_of(*order) : PolyView());
  }

  /// For x, the power of p is the least that is at least the largest multiplicity of a factor.
  void append_for_x(std::int64_t multiplicity) {
    const Word p = domain_.field.p();
    for (Word left = multiplicity - 1; left > 0; left /= p) value_ *= p;
    append();
  }

  /// For any g it is found by trial.
  template <class Power>
  void append_by_trial(PolyView g, PolyView f, Power powmod) {
    const Word p = domain_.field.p();
    if (value_ != 0 && degree(domain_.field, f) > 0)
      for (Poly h = powmod(domain_.field, g, words_of(value_), f); h != Poly{1}; value_ *= p)
        h = powmod(domain_.field, h, {&p, 1}, f);
    append();
  }

  void append() {
    results_.append(words_of(value_));
    results_.append(value_ != 0 ? Verdict::yes : Verdict::unknown);
    value_ = 1;
  }

 private:
  const Domain& domain_;
  Results& results_;
  mpz_class value_ = 1;
};

/// Appends the result of a record whose modulus is 0 or that has no inverse.
void append_no_order(Operands a, Results& results) {
  if (a.size() == 2 && a[1].empty()) results.reject(division_by_zero(operation_named("order")));
  results.append(std::nullopt);
}

/// The factors of a whole batch go to the engine together.
class OrderBatch {
 public:
  OrderBatch(Environment& env, const Records& records) : env_(env), records_(records) {}

  void run(Results& results) {
    split_records();
    PolyList of_x, of_units;
    env_.engine.order(x_moduli_, env_.groups, of_x);
    unit_orders(env_, units_, of_units);

    Period period(env_, results);
    std::vector<PolyView> operands;
    for (std::size_t i = 0, x = 0, unit = 0; i < records_.size(); ++i) {
      const auto [factors, multiplicity] = parts_[i];
      const Operands a = gather(records_, i, operands);
      if (multiplicity == 0) {
        append_no_order(a, results);
      } else if (a.size() == 1) {
        for (const std::size_t end = x + factors; x < end; ++x) period.include(x_moduli_[x], of_x[x]);
        period.append_for_x(multiplicity);
      } else {
        for (const std::size_t end = unit + factors; unit < end; ++unit)
          period.include(units_[2 * unit + 1], of_units[unit]);
        multiplicity == 1 ? period.append() : period.append_by_trial(a[0], a[1], libraries::powmod);
      }
    }
  }

 private:
  struct Parts {
    std::size_t factors;
    std::int64_t multiplicity;  // the largest; 0 if there is no order
  };

  void split_records() {
    const auto modulus = [&](std::size_t i) { return records_.polys[records_.start(i + 1) - 1]; };
    // Many units often share a modulus, which is then factored once.
    const auto repeats = [&](std::size_t i) {
      return records_.arity() != 1 && i > 0 && std::ranges::equal(modulus(i), modulus(i - 1));
    };
    env_.polys.clear();
    for (std::size_t i = 0; records_.arity() != 1 && i < records_.size(); ++i)
      if (!repeats(i)) env_.polys.push(modulus(i));
    env_.engine.irreducible(records_.arity() == 1 ? records_.polys : env_.polys, env_.verdicts);

    parts_.reserve(records_.size());
    for (std::size_t i = 0, tested = 0; i < records_.size(); ++i) {
      if (!repeats(i)) irreducible_ = env_.verdicts[tested++] == Verdict::yes, multiplicity_ = 0;
      const PolyView f = modulus(i);
      parts_.push_back(records_.count(i) == 1 ? split_x(f) : split_unit(records_.at(i, 0), f));
    }
  }

  void factor(PolyView f) {
    if (multiplicity_ != 0) return;
    factors_.clear();
    if (irreducible_) factors_.push(f);
    multiplicity_ = irreducible_ ? 1 : env_.engine.distinct_factors(f, factors_);
  }

  Parts split_x(PolyView f) {
    if (coefficient(env_.field, f, 0) == 0) return {};
    factor(f);
    for (std::size_t k = 0; k < factors_.size(); ++k) x_moduli_.push(factors_[k]);
    return {factors_.size(), multiplicity_};
  }

  Parts split_unit(PolyView g, PolyView f) {
    if (f.empty()) return {};
    factor(f);
    const std::size_t before = units_.size();
    for (std::size_t k = 0; k < factors_.size(); ++k) {
      const Poly residue = libraries::remainder(env_.field, g, factors_[k]);
      if (residue.empty()) return units_.truncate(before), Parts{};
      units_.push(residue), units_.push(factors_[k]);
    }
    return {factors_.size(), multiplicity_};
  }

  Environment& env_;
  const Records& records_;
  std::vector<Parts> parts_;
  PolyList x_moduli_, units_;
  // Of the latest modulus. The multiplicity is 0 until it has been factored.
  bool irreducible_ = false;
  std::int64_t multiplicity_ = 0;
  PolyList factors_;
};

void order_batch(Environment& env, const Records& records, Results& results) {
  OrderBatch(env, records).run(results);
}

void order_library(const Domain& domain, Operands a, Results& results) {
  const Field field = domain.field;
  const PolyView f = a.back();
  const Poly g = a.size() == 2 ? to_poly(a[0]) : poly_x(field);
  if (f.empty() || libraries::gcd(field, g, f) != Poly{1}) return append_no_order(a, results);
  Period period(domain, results);
  std::int64_t largest = 1;
  Factorisation product{1, {{to_poly(f)}}};
  if (!libraries::irreducible(field, f)) product = libraries::factor(field, f);
  for (const auto& [q, multiplicity] : product.factors) {
    period.include(q, libraries::order(field, g, q, domain.groups.of_degree(degree(field, q))));
    largest = std::max(largest, multiplicity);
  }
  largest == 1 ? period.append() : period.append_by_trial(g, f, libraries::powmod);
}

void order_reference(const Domain& domain, Operands a, Results& results) {
  const Field field = domain.field;
  const PolyView f = a.back();
  const Poly g = a.size() == 2 ? to_poly(a[0]) : poly_x(field);
  if (f.empty() || reference::gcd(field, g, f) != Poly{1}) return append_no_order(a, results);
  Period period(domain, results);
  for (const auto& [q, multiplicity] : reference::factor(field, f).factors)
    period.include(q, reference::order(field, g, q, domain.groups.of_degree(degree(field, q))));
  period.append_by_trial(g, f, reference::powmod);
}

}  // namespace

Operation order_row() {
  static const Method method{
      .batch = order_batch,
      .library = order_library,
      .reference = order_reference,
      .seconds = order_seconds,
      .library_gain = trial_gain,
      .width = last_width,
      .needs_factors = true,
      .coverage = {.draw = draw_irreducible,
                   .binary_reach = 521,
                   .odd_reach = 31,
                   .gpu = true,
                   .rare = true,
                   .benchmarks = {{2, 63, 2048}, {kP31, 6, 256, false}, {kP31, 32, 64, false}}}};
  return {.name = "order",
          .summary = "The least e with x^e = 1 modulo f, the period of its LFSR, or with g^e = 1",
          .example = "-e 'x^17 + x^2 + 1'",
          .operands = {{.name = "g", .optional = true}, {"f"}},
          .results = {{"order", ValueKind::integer}},
          .method = &method};
}

}  // namespace polybatch::ops
