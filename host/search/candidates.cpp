#include "host/search/candidates.hpp"

#include <algorithm>

#include "host/search/numbers.hpp"

namespace polybatch::search {
namespace {

constexpr std::int64_t kLargestTable = 1 << 22;  // words

/// The ways to put `terms` non-zero coefficients into `slots`.
mpz_class choices(Word p, std::int64_t slots, std::int64_t terms) {
  if (terms < 0 || terms > slots) return 0;
  mpz_class ways;
  mpz_bin_uiui(ways.get_mpz_t(), slots, terms);
  return ways * power(p - 1, terms);
}

}  // namespace

// Decides the slots from the highest down, and counts the ways to fill those that remain. With B(w) the
// choices of w terms in the remaining slots, a zero leaves the sum of B(least..most) and any other
// coefficient that of B(least-1..most-1). The two differ only at their ends, so a step needs no sum.
class Candidates::Tally {
 public:
  /// For the lowest `slots`, when those above them hold zeros.
  Tally(const Candidates& all, std::int64_t slots)
      : units_(all.field_.p() - 1),
        slots_(slots),
        least_(all.least_),
        most_(std::min(all.most_, slots)),
        light_(choices(units_ + 1, slots, least_ - 1)),
        heavy_(choices(units_ + 1, slots, most_)) {
    if (least_ <= 0 && most_ == slots) {
      total = power(units_ + 1, slots);
      return;
    }
    mpz_class ways = heavy_;
    for (std::int64_t terms = most_; terms >= least_; --terms) {
      total += ways;
      ways = ways * terms / (slots - terms + 1) / units_;
    }
  }

  mpz_class total;  // the ways to fill the undecided slots
  mpz_class if_zero,
      if_unit;  // after split(): the ways if the highest holds 0, and if it holds any given unit

  void split() {
    light_if_zero_ = light_ * (slots_ - least_ + 1);
    light_if_zero_ /= slots_;
    heavy_if_zero_ = heavy_ * (slots_ - most_);
    heavy_if_zero_ /= slots_;
    if_unit = light_if_zero_ - heavy_if_zero_;
    if_zero = if_unit * units_;
    if_zero = total - if_zero;
    if_zero /= units_ + 1;
    if_unit += if_zero;
  }

  void decide(bool unit) {
    if (unit) {
      // Pascal's rule: B(k, w) = B(k-1, w) + (p-1) B(k-1, w-1).
      (light_ -= light_if_zero_) /= units_;
      (heavy_ -= heavy_if_zero_) /= units_;
      --least_, --most_;
    } else {
      light_.swap(light_if_zero_);
      heavy_.swap(heavy_if_zero_);
    }
    total.swap(unit ? if_unit : if_zero);
    --slots_;
  }

 private:
  Word units_;
  std::int64_t slots_, least_, most_;
  mpz_class light_, heavy_, light_if_zero_, heavy_if_zero_;  // B(least - 1) and B(most)
};

Candidates::Candidates(Field field, std::int64_t degree, const Shape& shape)
    : field_(field), degree_(degree), slots_(degree - 1), constants_(field.p() - 1) {
  if (shape.exponents) {
    listed_ = {std::ranges::lower_bound(*shape.exponents, 1),
               std::ranges::lower_bound(*shape.exponents, degree)};
    slots_ = std::ssize(listed_);
  }
  if (degree == 1) {
    if (shape.min_weight > 2 || shape.max_weight < 2) constants_ = 0;
    if (shape.min_weight <= 1) first_constant_ = 0, ++constants_;
  } else {
    least_ = std::max<std::int64_t>(shape.min_weight - 2, 0);
    most_ = std::min(shape.max_weight - 2, slots_);
  }
  if (least_ > most_) return;
  size_ = Tally(*this, slots_).total * constants_;
  const auto limbs = static_cast<std::int64_t>(mpz_size(size_.get_mpz_t()));
  if (shape.seeks_often && !any_weight() && (slots_ + 1) * (most_ + 1) * (limbs + 5) <= kLargestTable)
    tabulate();
}

void Candidates::tabulate() {
  ways_.resize(most_ + 1);
  for (std::int64_t placed = most_; placed >= 0; --placed) {
    std::vector<mpz_class>& ways = ways_[placed];
    ways.assign(slots_ - placed + 1, placed >= least_ ? 1 : 0);
    for (std::size_t k = 1; k < ways.size() && placed < most_; ++k)
      ways[k] = ways[k - 1] + ways_[placed + 1][k - 1] * (field_.p() - 1);
  }
}

bool Candidates::contiguous() const {
  return degree_ > 1 && any_weight() && (slots_ == 0 || exponent(slots_ - 1) == slots_);
}

mpz_class Candidates::below(PolyView f) const {
  if (degree(field_, f) < degree_ || size_ == 0) return 0;
  if (degree(field_, f) > degree_ || coefficient(field_, f, degree_) > 1) return size_;
  std::int64_t k = degree_ - 1, slot = slots_ - 1;
  while (k > 0 && coefficient(field_, f, k) == 0) --k;
  while (slot >= 0 && exponent(slot) > k) --slot;
  Tally tally(*this, slot + 1);
  if (tally.total == 0) return 0;
  mpz_class rank;
  for (; k > 0; --k) {
    const Word c = coefficient(field_, f, k);
    if (slot < 0 || exponent(slot) != k) {
      if (c != 0) return (rank + tally.total) * constants_;
      continue;
    }
    tally.split();
    if (c != 0) rank += tally.if_zero + tally.if_unit * (c - 1);
    tally.decide(c != 0);
    if (tally.total == 0) return rank * constants_;
    --slot;
  }
  const Word constant = std::max(coefficient(field_, f, 0), first_constant_);
  return rank * constants_ + std::min(constant - first_constant_, constants_);
}

void Candidates::seek(const mpz_class& rank, Candidate& candidate) const {
  mpz_class rest;
  candidate.constant = first_constant_ + mpz_tdiv_q_ui(rest.get_mpz_t(), rank.get_mpz_t(), constants_);
  candidate.terms.clear();
  if (any_weight()) return seek_by_digits(rest, candidate);
  ways_.empty() ? seek_by_tally(rest, candidate) : seek_by_table(rest, candidate);
}

void Candidates::seek_by_digits(mpz_class& rank, Candidate& candidate) const {
  const Word p = field_.p();
  Word radix = p;
  std::int64_t digits = 1;                                            // that one division of the rank gives
  for (; p >> 16 == 0 && radix * p >> 32 == 0; radix *= p) ++digits;  // short divisions are the quicker
  for (std::int64_t first = 0; rank != 0; first += digits) {
    Word low = mpz_tdiv_q_ui(rank.get_mpz_t(), rank.get_mpz_t(), radix);
    std::int64_t slot = first;
    for (; low >= p; ++slot) {
      const Word high = static_cast<std::uint32_t>(low) / static_cast<std::uint32_t>(p);
      if (low != high * p) push(candidate, slot, low - high * p);
      low = high;
    }
    if (low != 0) push(candidate, slot, low);
  }
  std::reverse(candidate.terms.begin(), candidate.terms.end());
}

void Candidates::push_within(Candidate& candidate, std::int64_t slot, mpz_class& rank,
                             const mpz_class& each) const {
  if (rank < each) return push(candidate, slot, 1);
  mpz_class digit;
  mpz_tdiv_qr(digit.get_mpz_t(), rank.get_mpz_t(), rank.get_mpz_t(), each.get_mpz_t());
  push(candidate, slot, digit.get_ui() + 1);
}

void Candidates::seek_by_table(mpz_class& rank, Candidate& candidate) const {
  for (std::int64_t placed = 0, slot = slots_; rank >= ways_[placed][0]; ++placed) {
    const mpz_class* ways = ways_[placed].data();
    slot = std::upper_bound(ways, ways + slot, rank) - ways - 1;
    rank -= ways[slot];
    push_within(candidate, slot, rank, ways_[placed + 1][slot]);
  }
}

void Candidates::seek_by_tally(mpz_class& rank, Candidate& candidate) const {
  std::int64_t slots = std::min(most_ + 1, slots_);
  while (slots < slots_ && Tally(*this, slots).total <= rank) slots = std::min(4 * slots, slots_);
  Tally tally(*this, slots);
  for (std::int64_t slot = slots; slot-- > 0 && std::ssize(candidate.terms) < most_;) {
    tally.split();
    const bool unit = rank >= tally.if_zero;
    if (unit) push_within(candidate, slot, rank -= tally.if_zero, tally.if_unit);
    tally.decide(unit);
  }
}

void Candidates::advance(Candidate& candidate) const {
  if (++candidate.constant - first_constant_ < constants_) return;
  candidate.constant = first_constant_;
  // Raise the lowest slot that can be raised while leaving room below it for the least weight.
  std::vector<Term>& terms = candidate.terms;
  for (std::int64_t lowest = 0;; terms.pop_back()) {
    const std::int64_t slot = std::max(lowest, least_ - std::ssize(terms) - 1);
    if (terms.empty() || (std::ssize(terms) < most_ && slot < terms.back().slot)) {
      push(candidate, slot, 1);
      break;
    }
    if (++terms.back().coefficient < field_.p()) break;
    lowest = terms.back().slot + 1;
  }
  for (std::int64_t slot = least_ - std::ssize(terms); slot-- > 0;) push(candidate, slot, 1);
}

void Candidates::write(const Candidate& candidate, Poly& f) const {
  f.assign(field_.words_for(degree_ + 1), 0);
  f[0] = candidate.constant;
  if (field_.binary()) {
    for (const Term& term : candidate.terms) f[term.exponent / 64] |= Word{1} << (term.exponent % 64);
    f.back() |= Word{1} << (degree_ % 64);
  } else {
    for (const Term& term : candidate.terms) f[term.exponent] = term.coefficient;
    f.back() = 1;
  }
}

}  // namespace polybatch::search
