#include "host/notation/expression.hpp"

#include <algorithm>
#include <charconv>
#include <string>

#include "host/core/poly.hpp"
#include "host/notation/characters.hpp"
#include "host/notation/digits.hpp"
#include "host/notation/modular_ring.hpp"
#include "host/notation/statement.hpp"
#include "polybatch/error.hpp"

namespace polybatch {
namespace {

using digits::is_decimal;
using digits::is_letter;

// GAP's Z(p), which it prints for p below 2^16.
Word least_primitive_root(Word p) {
  std::vector<Word> primes;
  for (Word q = 2, rest = p - 1; rest > 1; ++q) {
    if (q * q > rest) q = rest;
    if (rest % q == 0) primes.push_back(q);
    while (rest % q == 0) rest /= q;
  }
  Word root = 1;
  const auto falls_short = [&](Word q) { return ModularRing{p}.power(root, (p - 1) / q) == 1; };
  while (std::ranges::any_of(primes, falls_short)) ++root;
  return root;
}

// The variable that starts a text: a Latin or Greek letter, or the name that GAP, Magma or Maple gives it.
std::string_view variable_at(std::string_view text) {
  for (const std::string_view name : {"x_1", "$.1", "_Z"})
    if (text.starts_with(name)) return name;
  if (text.empty() || is_letter(text[0])) return text.substr(0, 1);
  std::string_view rest = text;
  const char32_t c = take_character(rest);
  return text.substr(0, c >= U'α' && c <= U'ω' ? text.size() - rest.size() : 0);
}

// Recursive descent. Each rule returns a bound on the degree of what it read.
class Grammar {
 public:
  Grammar(std::string_view text, ExpressionSteps& steps) : rest_(text), steps_(steps) {}

  void whole() {
    sum();
    if (peek() == '=')
      throw InputError("an equation is read only if its right side is 0; move every term to the left");
    if (!at_end()) fail(peek() == ')' ? "this ')' closes nothing" : "expected +, - or *");
  }

 private:
  bool at_end() {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t"), rest_.size()));
    return rest_.empty();
  }
  char peek() { return at_end() ? '\0' : rest_[0]; }
  bool take(std::string_view token) {
    if (at_end() || !rest_.starts_with(token)) return false;
    rest_.remove_prefix(token.size());
    return true;
  }
  void expect(std::string_view token) {
    if (!take(token)) fail("expected '" + std::string(token) + "'");
  }
  [[noreturn]] void fail(const std::string& cause) {
    throw InputError(cause + (at_end() ? " at the end" : " at " + excerpt(rest_)));
  }

  std::string_view integer(const char* what) {
    if (!is_decimal(peek())) fail(std::string("expected ") + what);
    const std::string_view number = rest_.substr(0, rest_.find_first_not_of("0123456789"));
    rest_.remove_prefix(number.size());
    return number;
  }

  static Word bounded(unsigned __int128 degree) {
    if (degree > kMaxDegree) refuse_degree();
    return static_cast<Word>(degree);
  }

  Word sum() {
    Word degree = 0;
    for (bool first = true;; first = false) {
      bool minus = take("-");
      if (!minus && !take("+") && !first) return degree;
      if (!first && take("-")) minus = !minus;  // x + -3, as programs print it
      degree = std::max(degree, product());
      if (minus) steps_.negate();
      if (!first) steps_.add();
    }
  }

  // Factors are multiplied as a binary counter carries, so a long product costs n log n and not n^2.
  Word product() {
    Word degree = power(), count = 1;
    while (true) {
      if (take("/")) {
        if (power() != 0) throw InputError("only a number can be a divisor");
        steps_.invert();
      } else if (take("*") || take(".*") || take("\\cdot") || peek() == '(' || !variable_at(rest_).empty()) {
        degree = bounded(degree + power());
      } else if (is_decimal(peek())) {
        fail("expected ^ (for a power), +, - or *");
      } else {
        break;
      }
      for (int carries = std::countr_zero(++count); carries > 0; --carries) steps_.multiply();
    }
    for (int left = std::popcount(count); left > 1; --left) steps_.multiply();
    return degree;
  }

  Word power() {
    const Word degree = atom();
    if (!take("^") && !take("**") && !take(".^")) return degree;
    const std::string_view closing = take("{") ? "}" : take("(") ? ")" : "";
    if (peek() == '-')
      throw NegativeExponent(
          "it has a negative exponent; write it in powers of the delay, or multiply by the highest of them");
    const std::string_view number = integer("an exponent (a whole number, 0 or more)");
    if (!closing.empty()) expect(closing);
    Word exponent = 0;
    if (std::from_chars(number.data(), number.data() + number.size(), exponent).ec != std::errc{})
      refuse_degree();
    const Word raised = bounded(static_cast<unsigned __int128>(degree) * exponent);
    steps_.power(exponent);
    return raised;
  }

  Word atom() {
    if (is_decimal(peek())) {
      steps_.push_integer(integer("a number"));
      if (take("mod ")) modulus();  // as SymPy prints the elements of a ring
      return 0;
    }
    if (take("Eq(")) return nested([this] { expect(","), expect("0"); });
    if (take("(")) return nested([] {});
    for (const std::string_view residue : {"Mod(", "mod(", "ZmodpZObj(", "ZmodnZObj("})
      if (take(residue)) return nested([this] { expect(","), modulus(); });
    if (take("Poly(")) return nested([this] { poly_arguments(); });
    if (take_generator()) return 0;
    const std::string_view name = variable_at(rest_);
    if (at_end())
      throw InputError("expected a term at the end; if the polynomial goes on below, join the lines");
    if (name.empty()) fail("expected a term");
    if (rest_.size() > name.size() && is_letter(rest_[name.size()])) fail("the variable must be one letter");
    if (variable_.empty()) variable_ = lower_case(name);
    if (lower_case(name) != variable_) fail("a second variable beside " + variable_);
    rest_.remove_prefix(name.size());
    steps_.push_variable();
    return 1;
  }

  void modulus() {
    const std::string_view p = integer("a modulus");
    if (peek() == '^') throw InputError("its coefficients are in a field GF(p^k), which is not supported");
    steps_.modulus(p);
  }

  // Z(5) is GAP's, and Z(Z + 1) is a product.
  bool take_generator() {
    const std::size_t end = rest_.starts_with("Z(") ? rest_.find_first_not_of("0123456789^", 2) : rest_.npos;
    if (end == rest_.npos || end == 2 || rest_[end] != ')') return false;
    rest_.remove_prefix(2);
    Word p = 0;
    std::from_chars(rest_.data(), rest_.data() + rest_.size(), p);
    modulus(), expect(")");
    if (p < 2 || p >> 32 != 0)
      throw InputError("Z(p) is read for primes below 2^32; write the coefficient as an integer");
    steps_.push_integer(std::to_string(least_primitive_root(p)));
    return true;
  }

  template <class Arguments>
  Word nested(Arguments arguments) {
    if (++depth_ > kMaxNesting)
      throw InputError("parentheses nest past the limit of " + std::to_string(kMaxNesting) + " levels");
    const Word degree = sum();
    arguments();
    expect(")");
    --depth_;
    return degree;
  }

  // What SymPy and galois print after the terms: x, modulus=7 or domain='ZZ', or GF(7).
  void poly_arguments() {
    while (take(",")) {
      if (take("modulus")) {
        expect("="), modulus();
        continue;
      }
      if (take("domain")) expect("=");
      const bool quoted = take("'");
      if (take("GF(")) {
        modulus(), expect(")");
      } else if (!take("ZZ") && !take("QQ")) {
        if (!is_letter(peek())) fail("expected a variable or a field");
        rest_.remove_prefix(1);
      }
      if (quoted) expect("'");
    }
  }

  std::string_view rest_;
  ExpressionSteps& steps_;
  std::string variable_;
  int depth_ = 0;
};

}  // namespace

void read_expression(std::string_view text, ExpressionSteps& steps) {
  const Statement statement = read_statement(text);
  refuse_damaged_number(statement.body);
  if (!statement.modulus.empty()) steps.modulus(statement.modulus);
  Grammar(statement.body, steps).whole();
}

bool is_expression(std::string_view text) {
  try {
    ExpressionSteps check;
    return Grammar(text, check).whole(), true;
  } catch (const InputError&) {
    return false;
  }
}

bool has_doubtful_product(std::string_view text) {
  for (std::size_t end = 0, start = 0; (end = text.find(' ', start)) != text.npos;) {
    const std::string_view left = text.substr(start, end - start);
    start = std::min(text.find_first_not_of(' ', end), text.size());
    const std::string_view right = text.substr(start, 24);
    if (left.empty() || right.empty() || left.ends_with("\\cdot") || right.starts_with("mod ") ||
        !(is_letter(right[0]) || right[0] == '(') || has_any(left.substr(left.size() - 1), "+-*/^(,="))
      continue;
    const std::string_view term = left.substr(left.find_last_of("+-") + 1);
    const bool numbered = (left[0] == '(' && is_digits(unwrapped(left, "()"))) ||
                          (right[0] == '(' && is_digits(right.substr(1, right.find(')') - 1)));
    const bool two_powers =
        is_letter(right[0]) && !has_any(term, ")") && std::ranges::any_of(term, is_letter);
    // NumPy writes 1 x in front.
    if (start - end > 1 || numbered || two_powers || (term == "1" && left.size() > 1) ||
        (left == "1" && end > 1))
      return true;
  }
  return false;
}

bool is_date(std::string_view text) {
  std::string shape(text.substr(0, text.substr(0, 11).find_first_of(" T")).substr(0, 11));
  std::ranges::replace_if(shape, is_decimal, '9');
  for (const char* date : {"9999-99-99", "99/99/9999", "9/99/9999", "99/9/9999", "9/9/9999", "99.99.9999"})
    if (shape == date) return true;
  return false;
}

void refuse_damaged_number(std::string_view text) {
  if (is_date(text))
    throw InputError("this is a date, perhaps made by a spreadsheet; export the column as text");
  bool fraction = false;
  for (std::size_t i = 1; i + 1 < text.size(); ++i) {
    if (!is_decimal(text[i - 1])) continue;
    const std::string_view next = text.substr(i + 1);
    if ((text[i] | 0x20) == 'e' && next.size() > 1 && (next[0] == '+' || next[0] == '-') &&
        is_decimal(next[1]))
      throw InputError(
          "a number is in scientific notation, as a spreadsheet rounds it, and its digits may be lost; "
          "export the column as text");
    fraction |= (text[i] == '.' && is_decimal(next[0])) || text.substr(i).starts_with("\u00a0");
  }
  if (fraction)
    throw InputError(
        "a number has a decimal point or a thousands separator; write whole numbers in plain digits");
}

void refuse_degree() {
  throw InputError("the degree is past the limit of 2^20 = " + std::to_string(kMaxDegree));
}

}  // namespace polybatch
