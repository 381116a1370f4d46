// primitive: irreducibility, then a power of x for each prime of p^n - 1, on the engine.
#include "host/ops/table/row.hpp"

namespace polybatch::ops {

static void primitive_batch(Environment& env, const Records& records, Results& results) {
  env.engine.primitive(records.polys, env.groups, results.verdicts);
  for (std::size_t i = 0; i < records.size(); ++i)
    if (results.verdicts[i] == Verdict::unknown)
      note_unfactored(env, degree(env.field, records.polys[i]), results);
}

template <auto irreducible, auto generates>
static void primitive_record(const Domain& domain, Operands a, Results& results) {
  // The primes of p^n - 1 may take seconds to find, and a reducible polynomial has no need of them.
  if (coefficient(domain.field, a[0], 0) == 0 || !irreducible(domain.field, a[0]))
    return results.append(false);
  const std::int64_t n = degree(domain.field, a[0]);
  results.append(generates(domain.field, a[0], domain.groups.of_degree(n)));
  if (results.verdicts.back() == Verdict::unknown) note_unfactored(domain, n, results);
}

Operation primitive_row() {
  static const Method method{.batch = primitive_batch,
                             .library = primitive_record<libraries::irreducible, libraries::generates>,
                             .reference = primitive_record<reference::irreducible, reference::primitive>,
                             .seconds = primitive_seconds,
                             .library_gain = trial_gain,
                             .needs_factors = true,
                             .coverage = {.draw = draw_poly,
                                          .binary_reach = 521,
                                          .odd_reach = 31,
                                          .gpu = true,
                                          .benchmarks = {{2, 63, 32768}}}};
  return {.name = "primitive",
          .summary = "Whether f is irreducible and x has order p^n - 1 modulo f",
          .example = "-e 'x^8 + x^4 + x^3 + x^2 + 1'",
          .operands = {{"f"}},
          .results = {{"primitive", ValueKind::verdict}},
          .method = &method};
}

}  // namespace polybatch::ops
