// add: the sum, which over GF(2) is the xor.
#include "host/ops/table/row.hpp"

namespace polybatch::ops {
namespace {

void add_batch(Environment& env, const Records& records, Results& results) {
  const Word p = env.field.p();
  std::vector<Word>& sum = env.words;
  for (std::size_t i = 0; i < records.size(); ++i) {
    sum.clear();
    for (std::size_t k = 0; k < records.count(i); ++k) {
      const PolyView f = records.at(i, k);
      if (sum.size() < f.size()) sum.resize(f.size());
      if (env.field.binary()) {
        std::ranges::transform(f, sum, sum.begin(), std::bit_xor());
      } else {
        std::ranges::transform(f, sum, sum.begin(),
                               [p](Word a, Word b) { return a - (p - b) + (a < p - b ? p : 0); });
      }
    }
    results.append(trimmed(sum));
  }
}

}  // namespace

Operation add_row() {
  static const Method method{.batch = add_batch,
                             .library = folded<libraries::add>,
                             .reference = folded<reference::add>,
                             .seconds = linear_seconds,
                             .rational = folded_rationals<&RationalRing::add>,
                             .coverage = {draw_pair}};
  return {.name = "add",
          .summary = "The sum",
          .example = "-p 7 -e 'x^2 + 6; 6x^2 + x + 1'",
          .operands = {{"f"}, {"g"}},
          .variadic = true,
          .results = {{"sum"}},
          .method = &method};
}

}  // namespace polybatch::ops
