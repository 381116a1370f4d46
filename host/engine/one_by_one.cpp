#include "host/engine/one_by_one.hpp"

#include "host/engine/words.hpp"
#include "host/libraries/arithmetic.hpp"
#include "host/libraries/factoring.hpp"
#include "host/libraries/linear.hpp"

namespace polybatch {

OneByOne::OneByOne(Field field, Dispatcher& dispatcher)
    : field_(field),
      dispatcher_(dispatcher),
      cpu_(dispatcher.instruction_set()),
      crossover_(field, cpu_),
      libraries_(field) {}

Word* OneByOne::scratch(std::size_t words) {
  const std::size_t size = kernels::single_scratch_words(static_cast<int>(words));
  if (scratch_.size() < size) scratch_.resize(size);
  return scratch_.data();
}

void OneByOne::run(kernels::Op op, const PolyList& in, std::size_t record, PolyList& out) {
  const std::size_t first = record * operands_of(op);
  if (op == kernels::Op::lfsr) return run_library(op, in[first], {}, {}, out);
  const PolyView f = in[first], g = in[first + 1], m = is_modular(op) ? in[first + 2] : PolyView();
  const std::size_t words = std::max({f.size(), has_exponent(op) ? 0 : g.size(), m.size()});
  if (has_exponent(op) && crossover_.long_power_wins(g, m, false)) {
    dispatcher_.add_route(kPacked);
    return out.push(long_power(cpu_, f, g, m, allowances_));
  }
  if (!crossover_.packed_wins(cost_class_of(op), words)) return run_library(op, f, g, m, out);
  dispatcher_.add_route(kPacked);
  const kernels::Words operands[] = {as_words(f), as_words(g), as_words(m)};
  kernels::Words results[3];
  cpu_.single(op, operands, results, scratch(words));
  for (int k = 0; k < results_of(op); ++k) out.push(as_view(results[k]));
}

void OneByOne::run_library(kernels::Op op, PolyView f, PolyView g, PolyView m, PolyList& out) {
  using kernels::Op;
  dispatcher_.add_route(kLibrary);
  switch (op) {
    case Op::gcd: return out.push(libraries_.gcd(f, g));
    case Op::resultant: return out.push_word(libraries_.resultant(f, g));
    case Op::mulmod: return out.push(libraries_.mulmod(f, g, m));
    case Op::powmod: return out.push(libraries::powmod(field_, f, g, m));
    case Op::lfsr: return out.push(libraries::lfsr(field_, f));
    case Op::xgcd:
      for (const PolyView result : libraries_.xgcd(f, g)) out.push(result);
      return;
    case Op::invmod: {
      const std::optional<Poly> inverse = libraries::invmod(field_, f, g);
      out.push_word(inverse ? 1 : 0);  // of the gcd, only whether it is 1 matters
      return out.push(inverse ? *inverse : PolyView());
    }
  }
}

Factorisation OneByOne::factor(PolyView f) {
  const bool packed = !f.empty() && crossover_.packed_wins(CostClass::factoring, f.size());
  dispatcher_.add_route(packed ? kPacked : kLibrary);
  if (!packed) return libraries::factor(field_, f);
  // The reciprocal drops the power of x, and taking it twice restores the rest.
  const Poly rest = f[0] % 2 != 0 ? to_poly(f) : reciprocal(field_, reciprocal(field_, f));
  Factorisation result;
  if (const std::int64_t times = degree(field_, f) - degree(field_, rest); times > 0)
    result.factors.push_back({{0b10}, times});
  const auto add = [](void* list, kernels::Words prime, int times) {
    static_cast<Factorisation*>(list)->factors.push_back({to_poly(as_view(prime)), times});
  };
  if (degree(field_, rest) > 0) cpu_.factor(as_words(rest), {&result, add}, scratch(rest.size()));
  result.sort_by_value();
  return result;
}

std::int64_t OneByOne::distinct_factors(PolyView f, PolyList& factors) {
  struct Found {
    PolyList& factors;
    std::int64_t multiplicity = 1;

    void add(PolyView prime, std::int64_t times) {
      factors.push(prime), multiplicity = std::max(multiplicity, times);
    }
  } found{factors};
  if (degree(field_, f) > 0 && crossover_.packed_wins(CostClass::factoring, f.size()) && f[0] % 2 != 0) {
    dispatcher_.add_route(kPacked);
    const auto add = [](void* list, kernels::Words prime, int times) {
      static_cast<Found*>(list)->add(as_view(prime), times);
    };
    cpu_.factor(as_words(f), {&found, add}, scratch(f.size()));
  } else {
    for (const Factor& part : factor(f).factors) found.add(part.poly, part.multiplicity);
  }
  return found.multiplicity;
}

}  // namespace polybatch
