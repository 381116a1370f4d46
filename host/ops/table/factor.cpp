// factor: on the packed kernels over GF(2) as far as those win, and otherwise on the libraries.
#include "host/ops/table/row.hpp"

namespace polybatch::ops {

static void factor_batch(Environment& env, const Records& records, Results& results) {
  for (std::size_t i = 0; i < records.size(); ++i) results.append(env.engine.factor(records.polys[i]));
}

Operation factor_row() {
  static const Method method{.batch = factor_batch,
                             .library = direct<libraries::factor>,
                             .reference = direct<reference::factor>,
                             .seconds = factor_seconds,
                             .coverage = {.draw = draw_poly, .binary_reach = 521}};
  return {.name = "factor",
          .summary = "The irreducible factors",
          .example = "-p 7 -e 'x^7 - x'",
          .operands = {{"f"}},
          .results = {{"factors", ValueKind::factorisation}},
          .method = &method};
}

}  // namespace polybatch::ops
