// lfsr: Berlekamp-Massey, on the engine. The complexity is the degree of the recurrence.
#include "host/core/sequence.hpp"
#include "host/libraries/estimates.hpp"
#include "host/libraries/linear.hpp"
#include "host/notation/modular_ring.hpp"
#include "host/ops/table/row.hpp"
#include "host/reference/linear.hpp"

namespace polybatch::ops {
namespace {

/// Puts a row with its degree before each row of the matrix. It has no branch on where a row ends, which
/// random sequences would mispredict.
void interleave_degrees(Field field, const PolyList& matrix, PolyList& out) {
  const std::size_t count = matrix.size(), width = matrix.width();
  Word* row = out.push_rows(2 * count, width);
  for (const Word* c = matrix.data(); c != matrix.data() + count * width; c += width, row += 2 * width) {
    std::size_t top = 0;
    for (std::size_t k = 0; k < width; ++k) {
      const Word word = c[k];
      row[k] = 0, row[width + k] = word;
      top = std::max(top, k * Word{word != 0});
    }
    row[0] = field.binary() ? 64 * top + std::bit_width(c[top]) - 1 : top;
  }
}

void lfsr_batch(Environment& env, const Records& records, Results& results) {
  PolyList &recurrences = env.polys, &out = results.values.polys;
  env.engine.lfsr(records.polys, recurrences);
  if (recurrences.width() != 0) {
    interleave_degrees(env.field, recurrences, out);
  } else {
    for (std::size_t i = 0; i < recurrences.size(); ++i)
      out.push_word(degree(env.field, recurrences[i])), out.push(recurrences[i]);
  }
  results.values.close(2, recurrences.size());
}

template <auto lfsr>
void lfsr_record(const Domain& domain, Operands a, Results& results) {
  const Poly c = lfsr(domain.field, a[0]);
  results.values.polys.push_word(degree(domain.field, c));
  results.values.polys.push(c);
  results.values.close(2);
}

double lfsr_seconds(Field field, Operands a) {
  const auto n = static_cast<double>(length_of(field, a[0]));
  return reference::element_seconds(field, n * (n / 2 + 100));
}

double lfsr_gain(Field field, Operands a) {
  return libraries::gain_past(field.binary() ? 500 : 100, degree(field, a[0]));
}

/// Whether the recurrence is monic and holds at a few places, from the last back. It may still not be the
/// shortest.
bool obeys_recurrence(Field field, Operands a, const Records& values, std::size_t record) {
  constexpr std::size_t kPlaces = 8;
  const PolyView c = values.at(record, 1);
  const std::size_t terms = length_of(field, a[0]), length = degree(field, c);
  if (length > terms || coefficient(field, c, length) != 1) return false;
  const ModularRing ring{field.p()};
  const auto word = [&](std::size_t k) { return k < a[0].size() ? a[0][k] : 0; };
  for (std::size_t end = terms - length, step = end / kPlaces | 1; end > 0; end -= std::min(end, step)) {
    const std::size_t i = end - 1;
    Word sum = 0;
    for (std::size_t k = 0; k < c.size(); ++k)
      sum = field.binary()
                ? sum ^ (c[k] & (word(i / 64 + k) >> i % 64 | word(i / 64 + k + 1) << 1 << (63 - i % 64)))
                : ring.add(sum, ring.multiply(c[k], word(i + k)));
    if (field.binary() ? std::popcount(sum) % 2 != 0 : sum != 0) return false;
  }
  return true;
}

/// The output of a random register, which its terms just decide. Planted ones have a short register, a run of
/// zeros, a last term that breaks the rule, or no rule at all.
void draw_sequence(const Draw& draw, PolyList& operands) {
  const ModularRing ring{draw.field.p()};
  const auto n = static_cast<std::size_t>(draw.degree);
  const std::size_t flavour = draw.planted.value_or(0) % 5;
  const std::size_t length = flavour == 0 ? n / 2 : flavour == 4 ? n : draw.random.below(n / 2 + 1);
  std::vector<Word> taps(length), terms(n);
  for (Word& tap : taps) tap = draw.random.below(ring.p);
  for (std::size_t i = flavour == 2 ? draw.random.below(n) : 0; i < n; ++i) {
    if (i < length || flavour == 2) terms[i] = draw.random.below(ring.p);
    for (std::size_t k = 0; i >= length && k < length; ++k)
      terms[i] = ring.add(terms[i], ring.multiply(taps[k], terms[i - length + k]));
  }
  if (flavour == 3) terms.back() = ring.add(terms.back(), 1);
  operands.push(pack_sequence(draw.field, terms));
}

}  // namespace

Operation lfsr_row() {
  static const Method method{.batch = lfsr_batch,
                             .library = lfsr_record<libraries::lfsr>,
                             .reference = lfsr_record<reference::lfsr>,
                             .seconds = lfsr_seconds,
                             .library_gain = lfsr_gain,
                             .identity = obeys_recurrence,
                             .short_integers = true,
                             .coverage = {.draw = draw_sequence,
                                          .binary_reach = 521,
                                          .odd_reach = 130,
                                          .gpu = true,
                                          .benchmarks = {{2, 128, 8192}, {kP31, 64, 512}}}};
  return {.name = "lfsr",
          .summary = "The linear complexity of a sequence, and its shortest recurrence",
          .example = "-p 101 -e '[1, 1, 2, 3, 5, 8, 13]'",
          .operands = {{"s", ValueKind::sequence}},
          .results = {{"complexity", ValueKind::integer}, {"recurrence"}},
          .method = &method};
}

}  // namespace polybatch::ops
