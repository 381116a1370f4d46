// minpoly: the minimal polynomial of a residue, on NTL.
#include "host/libraries/linear.hpp"
#include "host/ops/table/row.hpp"
#include "host/reference/linear.hpp"

namespace polybatch::ops {
namespace {

double minpoly_seconds(Field field, Operands a) {
  const std::int64_t n = degree(field, a[1]);
  const auto size = static_cast<double>(n + 1);
  return division_seconds(field, a) + 2 * size * reference::product_seconds(field, n, n) +
         reference::element_seconds(field, size * size * (size + 10));
}

}  // namespace

Operation minpoly_row() {
  static const Method method{.library = direct<libraries::minpoly>,
                             .reference = direct<reference::minpoly>,
                             .seconds = minpoly_seconds,
                             .width = last_width,
                             .divides = true,
                             .coverage = {.draw = draw_pair, .binary_reach = 65, .odd_reach = 16}};
  return {.name = "minpoly",
          .summary = "The monic m of least degree with m(g) = 0 modulo f",
          .example = "-e 'x^3; x^5 + x^2 + 1'",
          .operands = {{"g"}, {"f"}},
          .results = {{"minpoly"}},
          .method = &method};
}

}  // namespace polybatch::ops
