// roots: from the factors of degree 1, on the libraries.
#include "host/ops/table/row.hpp"

namespace polybatch::ops {

static std::vector<Factor> reference_factors(Field field, PolyView f) {
  return reference::factor(field, f).factors;
}

template <auto factors>
static void roots_record(const Domain& domain, Operands a, Results& results) {
  const Field field = domain.field;
  if (a[0].empty()) results.reject("every element is a root of the zero polynomial; give one that is not 0");
  std::vector<Root>& roots = results.roots.emplace_back();
  if (a[0].empty()) return;
  for (const auto& [q, multiplicity] : factors(field, a[0]))
    if (degree(field, q) == 1)
      roots.push_back({(field.p() - coefficient(field, q, 0)) % field.p(), multiplicity});
  std::ranges::sort(roots, {}, &Root::value);
}

Operation roots_row() {
  static const Method method{.library = roots_record<libraries::linear_factors>,
                             .reference = roots_record<reference_factors>,
                             .seconds = factor_seconds,
                             .coverage = {draw_poly}};
  return {.name = "roots",
          .summary = "The roots in the field, with their multiplicities",
          .example = "-p 7 -e 'x^3 - x^2 - x + 1'",
          .operands = {{"f"}},
          .results = {{"roots", ValueKind::roots}},
          .method = &method};
}

}  // namespace polybatch::ops
