// Multiplies out a `poly` expression over any field. Values are kept as lists of terms, so the cost
// follows the length of the text and not the degree.
//
// A Ring has a type Scalar, whose default value is zero and which has ==, and these const members. Any of
// them may throw InputError, as when a rational grows too large.
//   Scalar integer(std::string_view digits)
//   Scalar add(a, b), multiply(a, b), negate(a), invert(a)          (invert is never given zero)
//   std::vector<Scalar> product(const std::vector<Scalar>& f, g)    (dense, constant first, not empty)
//   void check_modulus(std::string_view digits)                     (the p of Mod(a, p) or GF(p))
#pragma once
#include <algorithm>
#include <vector>

#include "host/core/poly.hpp"
#include "host/notation/expression.hpp"
#include "polybatch/error.hpp"

namespace polybatch {

template <class Ring>
class Expansion final : public ExpressionSteps {
 public:
  using Scalar = typename Ring::Scalar;
  struct Term {
    std::size_t degree;
    Scalar coefficient;
  };
  using Terms = std::vector<Term>;

  /// The non-zero terms of the text, by ascending degree. Throws InputError.
  static Terms terms_of(const Ring& ring, std::string_view text) {
    ExpressionSteps check;  // refuses a text past the limits before any of it is computed
    read_expression(text, check);
    Expansion expansion(ring);
    read_expression(text, expansion);
    return expansion.pop();
  }

  static std::vector<Scalar> dense(const Terms& terms) {
    std::vector<Scalar> f(terms.empty() ? 0 : terms.back().degree + 1);
    for (const Term& term : terms) f[term.degree] = term.coefficient;
    return f;
  }

 private:
  // Bounds the memory of partial results that wait in nested parentheses.
  static constexpr std::size_t kMaxHeld = 6 * kMaxDegree;

  explicit Expansion(const Ring& ring) : ring_(ring), one_(ring.integer("1")) {}

  void push_integer(std::string_view digits) override { stack_.push_back({{0, ring_.integer(digits)}}); }
  void push_variable() override { stack_.push_back({{1, one_}}); }
  void modulus(std::string_view digits) override { ring_.check_modulus(digits); }

  void negate() override {
    for (Term& term : stack_.back()) term.coefficient = ring_.negate(term.coefficient);
  }

  void invert() override {
    const Terms divisor = pop();
    if (divisor.empty()) throw InputError("a divisor is zero in this field");
    push({{0, ring_.invert(divisor[0].coefficient)}});
  }

  void add() override {
    const Terms addend = pop();
    Terms& sum = stack_.back();
    sum.insert(sum.end(), addend.begin(), addend.end());
    if (sum.size() > 3 * kMaxDegree / 2) collect(sum);
  }

  void multiply() override {
    const Terms g = pop(), f = pop();
    push(product(f, g));
  }

  void power(std::uint64_t exponent) override {
    const Terms base = pop();
    if (base.size() == 1 && base[0].coefficient == one_) return push({{base[0].degree * exponent, one_}});
    Terms result{{0, one_}};
    for (int bit = static_cast<int>(std::bit_width(exponent)) - 1; bit >= 0; --bit) {
      result = product(result, result);
      if ((exponent >> bit & 1) != 0) result = product(result, base);
    }
    push(std::move(result));
  }

  void push(Terms terms) {
    std::size_t held = terms.size();
    for (const Terms& waiting : stack_) held += waiting.size();
    if (held > kMaxHeld)
      throw InputError("nested parentheses hold more than the limit of " + std::to_string(kMaxHeld) +
                       " terms");
    stack_.push_back(std::move(terms));
  }

  Terms pop() {
    Terms top = std::move(stack_.back());
    stack_.pop_back();
    collect(top);
    return top;
  }

  // Sorts, adds like terms, and drops zeros.
  void collect(Terms& terms) const {
    const auto lower = [](const Term& a, const Term& b) { return a.degree < b.degree; };
    if (!std::is_sorted(terms.begin(), terms.end(), lower)) std::sort(terms.begin(), terms.end(), lower);
    std::size_t kept = 0;
    for (std::size_t i = 0; i < terms.size();) {
      Term sum = terms[i];
      for (++i; i < terms.size() && terms[i].degree == sum.degree; ++i)
        sum.coefficient = ring_.add(sum.coefficient, terms[i].coefficient);
      if (!(sum.coefficient == Scalar{})) terms[kept++] = std::move(sum);
    }
    terms.resize(kept);
  }

  Terms product(const Terms& f, const Terms& g) const {
    Terms terms;
    if (f.empty() || g.empty()) return terms;
    if (f.size() * g.size() <= f.back().degree + g.back().degree + 64) {
      for (const Term& a : f)
        for (const Term& b : g)
          terms.push_back({a.degree + b.degree, ring_.multiply(a.coefficient, b.coefficient)});
    } else {
      for (Scalar& c : ring_.product(dense(f), dense(g))) terms.push_back({terms.size(), std::move(c)});
    }
    collect(terms);
    return terms;
  }

  const Ring& ring_;
  Scalar one_;
  std::vector<Terms> stack_;
};

}  // namespace polybatch
