// irreducible: trials for small factors, then Rabin's test, on the engine.
#include "host/ops/table/row.hpp"

namespace polybatch::ops {

Operation irreducible_row() {
  static const Method method{
      .batch = [](Environment& env, const Records& records,
                  Results& results) { env.engine.irreducible(records.polys, results.verdicts); },
      .library = direct<libraries::irreducible>,
      .reference = direct<reference::irreducible>,
      .seconds = irreducible_seconds,
      .library_gain = trial_gain,
      .coverage = {.draw = draw_poly,
                   .binary_reach = 521,
                   .odd_reach = 31,
                   .gpu = true,
                   .benchmarks = {{2, 63, 32768},
                                  {2, 127, 16384, false},
                                  {2, 255, 8192},
                                  {251, 16, 2048, false},
                                  {65521, 16, 2048}}}};
  return {.name = "irreducible",
          .summary = "Whether f is irreducible",
          .example = "-e 'x^8 + x^4 + x^3 + x + 1'",
          .operands = {{"f"}},
          .results = {{"irreducible", ValueKind::verdict}},
          .method = &method};
}

}  // namespace polybatch::ops
