// powmod: a power of a residue, on the engine.
#include "host/ops/table/row.hpp"

namespace polybatch::ops {

static void powmod_batch(Environment& env, const Records& records, Results& results) {
  PolyList& powers = results.values.polys;
  env.engine.powmod(records.polys, powers);
  if (records.negatives().empty()) return results.values.close(1, records.size());

  // f^-e is the inverse of f^e, which has one exactly when f has.
  PolyList pairs, inverses;
  for (const std::size_t i : records.negatives()) pairs.push(powers[i]), pairs.push(records.at(i, 2));
  env.engine.invmod(pairs, inverses, env.verdicts);
  std::swap(powers, env.polys), powers.clear();
  for (std::size_t i = 0, k = 0; i < records.size(); ++i) {
    const bool inverted = records.negative(i) && !records.at(i, 1).empty();
    results.append(inverted ? inverses[k] : env.polys[i]);
    results.append(inverted ? env.verdicts[k] : Verdict::yes);
    k += records.negative(i) ? 1 : 0;
  }
}

template <auto invmod, auto powmod>
static void powmod_record(const Domain& domain, Operands a, Results& results) {
  if (!a.negative || a[1].empty())
    return results.append(std::optional(powmod(domain.field, a[0], a[1], a[2])));
  std::optional<Poly> power = invmod(domain.field, a[0], a[2]);
  if (power) power = powmod(domain.field, *power, a[1], a[2]);
  results.append(power);
}

/// Exponents have 64 bits, or 12 where the reference path is to follow.
static void draw_power(const Draw& draw, PolyList& operands) {
  PolyList residues;
  draw_residues(draw, residues);
  operands.push(residues[0]);
  operands.push(draw.random.poly(Field(), draw.planted ? 11 : 63));
  operands.push(residues[2]);
}

Operation powmod_row() {
  static const Method method{.batch = powmod_batch,
                             .library = powmod_record<libraries::invmod, libraries::powmod>,
                             .reference = powmod_record<reference::invmod, reference::powmod>,
                             .seconds = powmod_seconds,
                             .library_gain = residue_gain,
                             .width = last_width,
                             .divides = true,
                             .coverage = {.draw = draw_power,
                                          .binary_reach = 1023,
                                          .odd_reach = 130,
                                          .gpu = true,
                                          .benchmarks = {{2, 63, 4096}, {kP31, 32, 128}}}};
  return {.name = "powmod",
          .summary = "f to the power e modulo m; a negative e inverts",
          .example = "-e 'x; 51; x^8 + x^4 + x^3 + x + 1'",
          .operands = {{"f"}, {"e", ValueKind::integer}, {"m"}},
          .results = {{"residue"}},
          .method = &method};
}

}  // namespace polybatch::ops
