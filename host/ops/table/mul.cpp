// mul: a balanced tree of products, which keeps the operands of each alike in size.
#include "host/ops/identities.hpp"
#include "host/ops/table/row.hpp"

namespace polybatch::ops {

template <class Multiply>
static Poly balanced_product(std::span<const PolyView> a, Multiply multiply) {
  if (a.size() == 1) return to_poly(a[0]);
  if (a.size() == 2) return multiply(a[0], a[1]);
  const std::size_t half = a.size() / 2;
  return multiply(balanced_product(a.first(half), multiply), balanced_product(a.subspan(half), multiply));
}

template <class Multiply>
static void append_product(Field field, Operands a, Results& results, Multiply multiply) {
  if (has_zero(a)) return results.append(PolyView());
  std::int64_t total = 0;
  for (const PolyView f : a) total += degree(field, f);
  total > kMaxDegree ? reject_too_large(results) : results.append(balanced_product(a, multiply));
}

static void mul_batch(Environment& env, const Records& records, Results& results) {
  std::vector<PolyView> operands;
  for (std::size_t i = 0; i < records.size(); ++i)
    append_product(env.field, gather(records, i, operands), results,
                   [&](PolyView f, PolyView g) { return env.engine.mul(f, g); });
}

template <auto mul>
static void mul_record(const Domain& domain, Operands a, Results& results) {
  append_product(domain.field, a, results, [&](PolyView f, PolyView g) { return mul(domain.field, f, g); });
}

Operation mul_row() {
  static const Method method{.batch = mul_batch,
                             .library = mul_record<libraries::mul>,
                             .reference = mul_record<reference::mul>,
                             .seconds = product_seconds,
                             .library_gain = product_gain,
                             .identity = is_product,
                             .rational = folded_rationals<&RationalRing::mul>,
                             .width = product_width,
                             .coverage = {.draw = draw_pair, .binary_reach = 24'000}};
  return {.name = "mul",
          .summary = "The product",
          .example = "-e 'x^2 + x + 1; x + 1'",
          .operands = {{"f"}, {"g"}},
          .variadic = true,
          .results = {{"product"}},
          .method = &method};
}

}  // namespace polybatch::ops
