// mulmod: a product of residues, on the engine.
#include "host/ops/table/row.hpp"

namespace polybatch::ops {

static void mulmod_batch(Environment& env, const Records& records, Results& results) {
  env.engine.mulmod(records.polys, results.values.polys);
  results.values.close(1, records.size());
}

Operation mulmod_row() {
  static const Method method{.batch = mulmod_batch,
                             .library = direct<libraries::mulmod>,
                             .reference = direct<reference::mulmod>,
                             .seconds = mulmod_seconds,
                             .width = last_width,
                             .divides = true,
                             .coverage = {.draw = draw_residues,
                                          .binary_reach = 1023,
                                          .odd_reach = 130,
                                          .gpu = true,
                                          .benchmarks = {{2, 63, 16384}, {kP31, 32, 512}}}};
  return {.name = "mulmod",
          .summary = "The product of f and g modulo m",
          .example = "--to hex -e '0x57; 0x83; 0x11b'",
          .operands = {{"f"}, {"g"}, {"m"}},
          .results = {{"residue"}},
          .method = &method};
}

}  // namespace polybatch::ops
