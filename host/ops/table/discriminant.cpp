// discriminant: the resultant of f and its derivative, scaled.
#include "host/ops/table/row.hpp"

namespace polybatch::ops {

static void discriminant_batch(Environment& env, const Records& records, Results& results) {
  env.polys.clear();
  for (std::size_t i = 0; i < records.size(); ++i) {
    env.polys.push(records.polys[i]);
    env.polys.push(libraries::derivative(env.field, records.polys[i]));
  }
  env.engine.resultant(env.polys, env.words);
  for (std::size_t i = 0; i < records.size(); ++i)
    results.append(libraries::discriminant(env.field, env.polys[2 * i], env.polys[2 * i + 1], env.words[i]));
}

static Word library_discriminant(Field field, PolyView f) {
  const Poly slope = libraries::derivative(field, f);
  return libraries::discriminant(field, f, slope, libraries::resultant(field, f, slope));
}

Operation discriminant_row() {
  static const Method method{.batch = discriminant_batch,
                             .library = direct<library_discriminant>,
                             .reference = direct<reference::discriminant>,
                             .seconds = euclid_seconds,
                             .rational = [](RationalOperands a) -> RationalResults {
                               return {RationalPoly{kRationals.discriminant(a[0])}};
                             },
                             .width = one_word,
                             .coverage = {draw_poly}};
  return {.name = "discriminant",
          .summary = "The discriminant, as in b^2 - 4ac",
          .example = "-p 101 -e '3x^2 + 5x + 7'",
          .operands = {{"f"}},
          .results = {{"discriminant", ValueKind::integer}},
          .method = &method};
}

}  // namespace polybatch::ops
