// resultant: from the leading coefficients that Euclid's algorithm meets, on the engine.
#include "host/ops/table/row.hpp"

namespace polybatch::ops {

static void resultant_batch(Environment& env, const Records& records, Results& results) {
  env.engine.resultant(records.polys, env.words);
  std::ranges::copy(env.words, results.values.polys.push_rows(records.size(), 1));
  results.values.close(1, records.size());
}

Operation resultant_row() {
  static const Method method{.batch = resultant_batch,
                             .library = direct<libraries::resultant>,
                             .reference = direct<reference::resultant>,
                             .seconds = euclid_seconds,
                             .rational = [](RationalOperands a) -> RationalResults {
                               return {RationalPoly{kRationals.resultant(a[0], a[1])}};
                             },
                             .width = one_word,
                             .coverage = {.draw = draw_pair,
                                          .binary_reach = 2100,
                                          .odd_reach = 130,
                                          .gpu = true,
                                          .benchmarks = {{2, 63, 16384}, {kP31, 32, 512}}}};
  return {.name = "resultant",
          .summary = "The determinant of the Sylvester matrix",
          .example = "-p 101 -e 'x^2 + 1; x - 3'",
          .operands = {{"f"}, {"g"}},
          .results = {{"resultant", ValueKind::integer}},
          .method = &method};
}

}  // namespace polybatch::ops
