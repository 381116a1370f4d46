// squarefree: gcds with the derivative, on the libraries.
#include "host/ops/table/row.hpp"

namespace polybatch::ops {

static RationalResults squarefree_rational(RationalOperands a) {
  if (RationalRing::degree(a[0]) < 1) return {a[0]};
  return {RationalProduct{a[0].back(), kRationals.squarefree(a[0])}};
}

Operation squarefree_row() {
  static const Method method{.library = direct<libraries::squarefree>,
                             .reference = direct<reference::squarefree>,
                             .seconds = squarefree_seconds,
                             .rational = squarefree_rational,
                             .coverage = {draw_poly}};
  return {.name = "squarefree",
          .summary = "The squarefree factors, one for each multiplicity",
          .example = "-p 3 -e 'x^7 + x^6 + x^4 + x^3'",
          .operands = {{"f"}},
          .results = {{"factors", ValueKind::factorisation}},
          .method = &method};
}

}  // namespace polybatch::ops
