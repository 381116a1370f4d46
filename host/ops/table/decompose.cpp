// decompose: the primary decomposition of a matrix, on FLINT.
#include "host/core/matrix.hpp"
#include "host/libraries/linear.hpp"
#include "host/ops/table/row.hpp"
#include "host/reference/linear.hpp"

namespace polybatch::ops {
namespace {

double decompose_seconds(Field field, Operands a) {
  const auto n = static_cast<std::int64_t>(MatrixView(field, a[0]).size());
  return reference::element_seconds(field, static_cast<double>(n * n * (n + 10) * (2 * n + 10))) +
         reference::factor_seconds(field, n);
}

}  // namespace

Operation decompose_row() {
  static const Method method{.library = direct<libraries::decompose>,
                             .reference = direct<reference::decompose>,
                             .seconds = decompose_seconds,
                             .coverage = {.draw = draw_matrix, .binary_reach = 13, .odd_reach = 7}};
  return {.name = "decompose",
          .summary = "Each power q^e in the minimal polynomial of a matrix, and the kernel of q(A)^e",
          .example = "-p 7 -e '[[0, 1], [1, 0]]'",
          .operands = {{"A", ValueKind::matrix}},
          .results = {{"components", ValueKind::components}},
          .method = &method};
}

}  // namespace polybatch::ops
