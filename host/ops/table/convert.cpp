// convert: the operands themselves, or their reciprocals. The reader and the writer do the rest.
#include "host/ops/table/row.hpp"

namespace polybatch::ops {

static Poly reference_reciprocal(Field field, PolyView f) {
  Poly reversed;
  for (std::int64_t n = degree(field, f), k = n; k >= 0; --k)
    set_coefficient(field, reversed, k, coefficient(field, f, n - k));
  return reversed;
}

static bool keeps_operands(const Options& options) { return !options.contains("reciprocal"); }

template <auto reverse>
static void convert_record(const Domain& domain, Operands a, Results& results) {
  for (const PolyView f : a)
    results.values.polys.push(keeps_operands(domain.options) ? f : PolyView(reverse(domain.field, f)));
  results.values.close(a.size());
}

Operation convert_row() {
  static const Method method{.library = convert_record<reciprocal>,
                             .reference = convert_record<reference_reciprocal>,
                             .seconds = linear_seconds,
                             .echoes = keeps_operands};
  return {.name = "convert",
          .summary = "The same polynomials in another notation",
          .example = "--from normal --width 16 --to koopman -e 0x1021",
          .operands = {{"f"}},
          .variadic = true,
          .results = {{"f"}},
          .result_per_operand = true,
          .options = {{"reciprocal", 0, "", "Reverse the coefficients of each polynomial"}},
          .method = &method};
}

}  // namespace polybatch::ops
