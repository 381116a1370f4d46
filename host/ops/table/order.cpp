// order: the lcm of the orders modulo the irreducible factors, times the least power of p that is at least
// the largest multiplicity.
#include "host/notation/radix.hpp"
#include "host/ops/table/row.hpp"

namespace polybatch::ops {
namespace {

using Order = std::optional<mpz_class>;

/// Takes the orders of a record's irreducible factors one by one.
class Period {
 public:
  Period(const Domain& domain, Results& results) : domain_(domain), results_(results) {}

  void include(PolyView factor, const Order& order) {
    if (order) value = ::lcm(value, *order);
    if (!order) note_unfactored(domain_, degree(domain_.field, factor), results_);
    known = known && order;
  }

  /// `multiplicity` is the largest of a factor.
  void append(std::int64_t multiplicity) {
    for (mpz_class power = 1; power < multiplicity; power *= domain_.field.p()) value *= domain_.field.p();
    results_.append(known ? words_of(value) : PolyView());
    results_.append(known ? Verdict::yes : Verdict::unknown);
  }

  mpz_class value = 1;
  bool known = true;

 private:
  const Domain& domain_;
  Results& results_;
};

// The factors of the whole batch go to the engine together.
void order_batch(Environment& env, const Records& records, Results& results) {
  struct Factored {
    std::size_t end;            // of its factors in env.polys
    std::int64_t multiplicity;  // 0 if x divides it
  };
  std::vector<Factored> factored;
  env.engine.irreducible(records.polys, env.verdicts);
  env.polys.clear();
  for (std::size_t i = 0; i < records.size(); ++i) {
    const PolyView f = records.polys[i];
    std::int64_t multiplicity = 1;
    if (coefficient(env.field, f, 0) == 0) {
      multiplicity = 0;
    } else if (env.verdicts[i] == Verdict::yes) {
      env.polys.push(f);
    } else {
      for (const Factor& factor : env.engine.factor(f).factors) {
        env.polys.push(factor.poly);
        multiplicity = std::max(multiplicity, factor.multiplicity);
      }
    }
    factored.push_back({env.polys.size(), multiplicity});
  }

  std::vector<Order> orders;
  env.engine.order(env.polys, env.groups, orders);
  std::size_t next = 0;
  for (const auto [end, multiplicity] : factored) {
    Period period(env, results);
    for (; next < end; ++next) period.include(env.polys[next], orders[next]);
    multiplicity == 0 ? results.append(std::nullopt) : period.append(multiplicity);
  }
}

void order_library(const Domain& domain, Operands a, Results& results) {
  const Field field = domain.field;
  if (coefficient(field, a[0], 0) == 0) return results.append(std::nullopt);
  Period period(domain, results);
  std::int64_t largest = 1;
  for (const auto& [q, multiplicity] : libraries::irreducible(field, a[0])
                                           ? std::vector<Factor>{{to_poly(a[0])}}
                                           : libraries::factor(field, a[0]).factors) {
    period.include(q, libraries::order(field, q, domain.groups.of_degree(degree(field, q))));
    largest = std::max(largest, multiplicity);
  }
  period.append(largest);
}

void order_reference(const Domain& domain, Operands a, Results& results) {
  const Field field = domain.field;
  if (coefficient(field, a[0], 0) == 0) return results.append(std::nullopt);
  Period period(domain, results);
  for (const auto& [q, multiplicity] : reference::factor(field, a[0]).factors)
    period.include(q, reference::order(field, q, domain.groups.of_degree(degree(field, q))));
  // Repeated factors can only bring in powers of p, which are found here by trial.
  const Poly x = field.binary() ? Poly{0b10} : Poly{0, 1}, one = reference::divmod(field, Poly{1}, a[0])[1];
  while (period.known && reference::powmod(field, x, words_of(period.value), a[0]) != one)
    period.value *= field.p();
  period.append(1);
}

}  // namespace

Operation order_row() {
  static const Method method{
      .batch = order_batch,
      .library = order_library,
      .reference = order_reference,
      .seconds = order_seconds,
      .library_gain = trial_gain,
      .needs_factors = true,
      .coverage = {.draw = draw_irreducible,
                   .binary_reach = 521,
                   .odd_reach = 31,
                   .gpu = true,
                   .rare = true,
                   .benchmarks = {{2, 63, 2048, 10}, {kP31, 6, 256, 0, false}, {kP31, 32, 64, 10, false}}}};
  return {.name = "order",
          .summary = "The least e with x^e = 1 modulo f: the period of its LFSR",
          .example = "-e 'x^17 + x^2 + 1'",
          .operands = {{"f"}},
          .results = {{"order", ValueKind::integer}},
          .method = &method};
}

}  // namespace polybatch::ops
