// The monic polynomials of one degree whose terms obey bounds on the weight and a list of exponents,
// numbered in ascending order. Stepping from one to the next costs nothing for those in between.
#pragma once
#include <gmpxx.h>

#include <optional>
#include <span>
#include <vector>

#include "host/core/poly.hpp"

namespace polybatch::search {

struct Term {
  std::int64_t slot = 0;  // its place among the allowed exponents
  std::int64_t exponent = 0;
  Word coefficient = 0;
};

/// x^n + the terms, which descend, + the constant.
struct Candidate {
  std::vector<Term> terms;
  Word constant = 0;
};

struct Shape {
  std::int64_t min_weight = 1, max_weight = kMaxDegree + 1;
  std::optional<std::span<const std::int64_t>> exponents;  // ascending; must outlive the Candidates
  bool seeks_often = false;                                // which makes a table of counts worth building
};

/// Above degree 1 the constant is never 0, since x would be a factor.
class Candidates {
 public:
  Candidates(Field field, std::int64_t degree, const Shape& shape);

  const mpz_class& size() const { return size_; }
  /// How many exponents besides n and 0 may appear, and which.
  std::int64_t slots() const { return slots_; }
  std::int64_t exponent(std::int64_t slot) const { return listed_.empty() ? slot + 1 : listed_[slot]; }
  /// The most terms that a candidate has besides x^n and the constant.
  std::int64_t most_terms() const { return most_; }
  /// Whether the candidates are simply the first few monic polynomials that have a constant term.
  bool contiguous() const;

  /// How many candidates are below f, which may be any polynomial.
  mpz_class below(PolyView f) const;
  /// The candidate that has `rank` < size() others below it.
  void seek(const mpz_class& rank, Candidate& candidate) const;
  /// Steps to the next one, which must exist.
  void advance(Candidate& candidate) const;
  void write(const Candidate& candidate, Poly& f) const;

 private:
  class Tally;
  void tabulate();
  // Three ways to the terms that have `rank` other choices of terms below them. Each uses the rank up.
  void seek_by_digits(mpz_class& rank, Candidate& candidate) const;
  void seek_by_table(mpz_class& rank, Candidate& candidate) const;
  void seek_by_tally(mpz_class& rank, Candidate& candidate) const;
  /// Adds the term at which `rank` falls when every coefficient has `each` ways to go on.
  void push_within(Candidate& candidate, std::int64_t slot, mpz_class& rank, const mpz_class& each) const;
  bool any_weight() const { return least_ <= 0 && most_ >= slots_; }
  void push(Candidate& candidate, std::int64_t slot, Word coefficient) const {
    candidate.terms.push_back({slot, exponent(slot), coefficient});
  }

  Field field_;
  std::int64_t degree_;
  std::span<const std::int64_t> listed_;
  std::int64_t slots_, least_ = 0, most_ = 0;  // a candidate has least_ to most_ terms
  Word first_constant_ = 1, constants_;
  mpz_class size_;
  std::vector<std::vector<mpz_class>> ways_;  // [terms placed][slots left]: the ways to fill them, or empty
};

}  // namespace polybatch::search
