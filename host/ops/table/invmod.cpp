// invmod: one cofactor of Euclid's algorithm, on the engine.
#include "host/ops/table/row.hpp"

namespace polybatch::ops {

static void invmod_batch(Environment& env, const Records& records, Results& results) {
  env.engine.invmod(records.polys, results.values.polys, results.verdicts);
  results.values.close(1, records.size());
}

static void draw_inverse(const Draw& draw, PolyList& operands) {
  if (draw.planted) return draw_pair(draw, operands);
  operands.push(draw.poly(draw.degree - 1));
  operands.push(draw.poly(draw.degree));
}

Operation invmod_row() {
  static const Method method{.batch = invmod_batch,
                             .library = direct<libraries::invmod>,
                             .reference = direct<reference::invmod>,
                             .seconds = cofactor_seconds,
                             .width = last_width,
                             .divides = true,
                             .coverage = {.draw = draw_inverse,
                                          .binary_reach = 2100,
                                          .odd_reach = 130,
                                          .gpu = true,
                                          .benchmarks = {{2, 63, 16384}, {kP31, 32, 512}}}};
  return {.name = "invmod",
          .summary = "The inverse of f modulo m, or none",
          .example = "--to hex -e '0x53; 0x11b'",
          .operands = {{"f"}, {"m"}},
          .results = {{"inverse"}},
          .method = &method};
}

}  // namespace polybatch::ops
