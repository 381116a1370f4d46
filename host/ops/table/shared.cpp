// shared: the one operation that holds all of its input. Its algorithms are in host/shared.
#include "host/ops/table/row.hpp"

namespace polybatch::ops {

static std::vector<Parameter> shared_results(Field /*field*/, const Options& options) {
  if (!options.contains("pairs")) return {{"shared"}};
  return {{"i", ValueKind::integer}, {"j", ValueKind::integer}, {"gcd"}};
}

Operation shared_row() {
  static const Method method{.results = shared_results, .data_set = true};
  return {.name = "shared",
          .summary = "The gcd of each polynomial and the product of all the others",
          .example = "-e 'x^3 + 1' -e 'x^3 + x + 1' -e 'x^2 + 1'",
          .operands = {{"f"}},
          .results = shared_results({}, {}),
          .options = {{"pairs", 0, "",
                       "List the record numbers i and j, and the gcd, of each pair with a common factor"}},
          .method = &method};
}

}  // namespace polybatch::ops
