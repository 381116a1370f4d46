// gcd: rounds of pairs on the engine.
#include "host/ops/table/row.hpp"

namespace polybatch::ops {

static void gcd_batch(Environment& env, const Records& records, Results& results) {
  reduce(records, results.values.polys,
         [&](const PolyList& pairs, PolyList& gcds) { env.engine.gcd(pairs, gcds); });
  results.values.close(1, records.size());
}

Operation gcd_row() {
  static const Method method{.batch = gcd_batch,
                             .library = folded<libraries::gcd>,
                             .reference = folded<reference::gcd>,
                             .seconds = euclid_seconds,
                             .rational = folded_rationals<&RationalRing::gcd>,
                             .coverage = {.draw = draw_pair,
                                          .binary_reach = 2100,
                                          .odd_reach = 1024,
                                          .gpu = true,
                                          .benchmarks = {{2, 63, 16384},
                                                         {2, 255, 4096},
                                                         {2, 1023, 1024},
                                                         {3, 64, 512, false},
                                                         {251, 64, 512, false},
                                                         {65521, 64, 512},
                                                         {kP31, 64, 512},
                                                         {kP32, 64, 512, false},
                                                         {kP61, 64, 512}}}};
  return {.name = "gcd",
          .summary = "The monic greatest common divisor",
          .example = "-e 'x^4 + 1; x^3 + 1'",
          .operands = {{"f"}, {"g"}},
          .variadic = true,
          .results = {{"gcd"}},
          .method = &method};
}

}  // namespace polybatch::ops
