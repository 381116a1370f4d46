// lcm: rounds of gcds on the engine, each followed by a division and a product.
#include "host/ops/table/row.hpp"

namespace polybatch::ops {

/// From d = gcd(f, g). An lcm past the degree limit is 0: it stays 0 in later rounds, and costs nothing
/// there.
template <class Multiply>
static Poly lcm_within_limit(Field field, PolyView f, PolyView g, PolyView d, Multiply multiply) {
  if (f.empty() || g.empty() || degree(field, f) + degree(field, g) - degree(field, d) > kMaxDegree)
    return {};
  if (degree(field, d) == 0) return libraries::monic(field, multiply(f, g));
  return libraries::monic(field, multiply(libraries::divmod(field, f, d)[0], g));
}

static void append_lcm(Field field, PolyView multiple, Operands operands, Results& results) {
  const bool too_large = multiple.empty() ? !has_zero(operands) : degree(field, multiple) > kMaxDegree;
  too_large ? reject_too_large(results) : results.append(multiple);
}

static void lcm_batch(Environment& env, const Records& records, Results& results) {
  const auto multiply = [&](PolyView f, PolyView g) { return env.engine.mul(f, g); };
  PolyList multiples;
  reduce(records, multiples, [&](const PolyList& pairs, PolyList& lcms) {
    env.engine.gcd(pairs, env.polys);
    lcms.clear();
    for (std::size_t i = 0; i < env.polys.size(); ++i)
      lcms.push(lcm_within_limit(env.field, pairs[2 * i], pairs[2 * i + 1], env.polys[i], multiply));
  });
  std::vector<PolyView> operands;
  for (std::size_t i = 0; i < records.size(); ++i)
    append_lcm(env.field, multiples[i], gather(records, i, operands), results);
}

static Poly library_lcm(Field field, PolyView f, PolyView g) {
  return lcm_within_limit(field, f, g, libraries::gcd(field, f, g),
                          [&](PolyView a, PolyView b) { return libraries::mul(field, a, b); });
}

template <auto lcm>
static void lcm_record(const Domain& domain, Operands operands, Results& results) {
  append_lcm(domain.field, fold(domain.field, operands, lcm), operands, results);
}

Operation lcm_row() {
  static const Method method{.batch = lcm_batch,
                             .library = lcm_record<library_lcm>,
                             .reference = lcm_record<reference::lcm>,
                             .seconds = cofactor_seconds,
                             .rational = folded_rationals<&RationalRing::lcm>,
                             .width = product_width,
                             .coverage = {draw_pair}};
  return {.name = "lcm",
          .summary = "The monic least common multiple",
          .example = "-p 7 -e 'x^2 - 1; 3x + 3'",
          .operands = {{"f"}, {"g"}},
          .variadic = true,
          .results = {{"lcm"}},
          .method = &method};
}

}  // namespace polybatch::ops
