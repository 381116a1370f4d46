// derivative: term by term.
#include "host/ops/table/row.hpp"

namespace polybatch::ops {

Operation derivative_row() {
  static const Method method{.library = direct<libraries::derivative>,
                             .reference = direct<reference::derivative>,
                             .seconds = linear_seconds,
                             .coverage = {draw_poly}};
  return {.name = "derivative",
          .summary = "The formal derivative",
          .example = "-p 7 -e 'x^7 + 3x^2 + 1'",
          .operands = {{"f"}},
          .results = {{"derivative"}},
          .method = &method};
}

}  // namespace polybatch::ops
