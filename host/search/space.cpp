#include "host/search/space.hpp"

#include <algorithm>
#include <numeric>

#include "host/engine/engine.hpp"
#include "host/libraries/integers.hpp"
#include "host/search/numbers.hpp"

namespace polybatch::search {
namespace {

Shape shape_of(const Options& options, std::int64_t degree, std::int64_t tried_weight) {
  Shape shape{.seeks_often = options.random.has_value()};
  if (options.exponents) shape.exponents = *options.exponents;
  if (tried_weight > 0 || options.weight)
    shape.min_weight = shape.max_weight = tried_weight > 0 ? tried_weight : *options.weight;
  shape.max_weight = std::min(shape.max_weight, options.max_weight.value_or(shape.max_weight));
  // x + 1 divides every polynomial of even weight.
  if (options.field.binary() && !options.any && degree > 1 && shape.max_weight % 2 == 0) --shape.max_weight;
  return shape;
}

/// Whether some x^n + c is irreducible (Lidl and Niederreiter, Finite Fields, theorem 3.75).
bool has_irreducible_binomial(Word p, std::int64_t n) {
  return (n % 4 != 0 || p % 4 == 1) &&
         std::ranges::all_of(libraries::prime_factors(n), [&](Word q) { return (p - 1) % q == 0; });
}

/// A polynomial below which no candidate is a result. In a large field the barren start is too long to walk.
Poly first_hope(const Options& options, const Candidates& candidates, std::int64_t n) {
  const Field field = options.field;
  Poly f;
  if (n == 1 || options.any || (options.irreducible && has_irreducible_binomial(field.p(), n))) return f;
  set_coefficient(field, f, n, 1);
  for (std::int64_t slot = 0, common = n; slot < candidates.slots(); ++slot) {
    // No polynomial in x^d is primitive for d > 1.
    common = std::gcd(common, candidates.exponent(slot));
    if (common > 1 && !options.irreducible) continue;
    set_coefficient(field, f, candidates.exponent(slot), 1);
    return f;
  }
  set_coefficient(field, f, n + 1, 1);
  return f;
}

}  // namespace

SpaceKey choose_method(const Options& options, std::int64_t degree, std::int64_t weight, bool may_reorder) {
  if (options.random) return {degree, weight, Method::draw};
  if (options.shaped()) {
    const Candidates candidates(options.field, degree, shape_of(options, degree, weight));
    return {degree, weight, candidates.size() > 0 && candidates.contiguous() ? Method::scan : Method::list};
  }
  // A shard's count must match its listing.
  const bool counts_all = options.count && !options.limit && options.shards == 1;
  const bool any_order = options.unordered || (counts_all && may_reorder);
  const bool covered = !options.any && !options.judges_crcs() && !options.start && !options.stop &&
                       unordered_blocks(static_cast<int>(degree), options.field, options.primitive()) > 0;
  return {degree, weight, any_order && covered ? Method::generate : Method::scan};
}

mpz_class picoseconds_each(Field field, std::int64_t degree, Method method) {
  if (method == Method::generate)
    return field.binary() ? 4000 * degree * degree : 20'000 * degree * degree + 500'000;
  const mpz_class n = degree;
  const mpz_class scanned = field.binary() ? mpz_class(n * n * (n + 256) / 128)
                                           : mpz_class(n * n * n * 8 * std::bit_width(field.p()));
  return method == Method::scan ? mpz_class(scanned + 500) : mpz_class(4 * scanned + 50'000);
}

Space::Space(const Options& options, SpaceKey which)
    : key(which),
      candidates(options.field, key.degree, shape_of(options, key.degree, key.weight)),
      field_(options.field),
      any_(options.any),
      primitive_(options.primitive()) {
  const std::int64_t n = key.degree;
  complete = !options.shaped() && !options.any && !options.judges_crcs();
  if (key.method == Method::generate) {
    end = unordered_blocks(static_cast<int>(n), field_, primitive_);
    return;
  }
  const bool scans = key.method == Method::scan;
  const auto below = [&](PolyView f) { return scans ? monic_below(field_, n, f) : candidates.below(f); };
  end = scans ? power(field_.p(), candidates.slots() + 1) : candidates.size();
  if (end > 0) begin = below(first_hope(options, candidates, n));
  if (options.start)
    if (const mpz_class start = below(*options.start); start > begin) begin = start, complete = false;
  if (options.stop)
    if (const mpz_class stop = below(*options.stop); stop < end) end = stop, complete = false;
  begin = std::min(begin, end);

  if (key.method == Method::draw) {
    end -= begin;
    first_rank_.swap(begin);
    shuffle_.emplace(end, scramble(scramble(options.seed) + n));
  }
}

mpz_class Space::next_live(const mpz_class& position) const {
  if (key.method != Method::generate) return position;
  return next_live_block(static_cast<int>(key.degree), field_, primitive_, position.get_ui());
}

double Space::density() const {
  if (key.method == Method::generate) return 512;
  if (any_) return 1;
  return std::min(1.0, (key.method == Method::scan ? 1.0 : 3.0) / static_cast<double>(key.degree));
}

void Space::set_rank(const mpz_class& position, mpz_class& rank) const {
  rank = position;
  if (!shuffle_) return;
  shuffle_->apply(rank);
  rank += first_rank_;
}

void Space::seek(const mpz_class& position, Scratch& scratch) const {
  set_rank(position, scratch.rank);
  candidates.seek(scratch.rank, scratch.candidate);
}

void Space::at(const mpz_class& position, Scratch& scratch, Poly& f) const {
  if (key.method == Method::scan) return monic_at(field_, key.degree, position, f);
  if (field_.binary() && candidates.contiguous()) {
    // The bits of the rank are the coefficients, so there is no need to list the terms.
    set_rank(position, scratch.rank);
    scratch.rank <<= 1;
    monic_at(field_, key.degree, scratch.rank, f);
    f[0] |= 1;
    return;
  }
  seek(position, scratch);
  candidates.write(scratch.candidate, f);
}

}  // namespace polybatch::search
