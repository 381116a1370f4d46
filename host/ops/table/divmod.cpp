// divmod: long division, on the libraries.
#include "host/ops/identities.hpp"
#include "host/ops/table/row.hpp"

namespace polybatch::ops {

Operation divmod_row() {
  static const Method method{.library = direct<libraries::divmod>,
                             .reference = direct<reference::divmod>,
                             .seconds = division_seconds,
                             .identity = is_division,
                             .rational =
                                 [](RationalOperands a) {
                                   const auto [quotient, remainder] = kRationals.divmod(a[0], a[1]);
                                   return RationalResults{quotient, remainder};
                                 },
                             .divides = true,
                             .coverage = {[](const Draw& draw, PolyList& operands) {
                               operands.push(draw.poly(draw.degree));
                               operands.push(draw.poly(draw.degree / 2));
                             }}};
  return {.name = "divmod",
          .summary = "The quotient and remainder of f by g",
          .example = "-p 5 -e 'x^3 + 2; x + 1'",
          .operands = {{"f"}, {"g"}},
          .results = {{"quotient"}, {"remainder"}},
          .method = &method};
}

}  // namespace polybatch::ops
