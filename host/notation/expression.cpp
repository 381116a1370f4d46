#include "host/notation/expression.hpp"

#include <algorithm>
#include <charconv>
#include <string>

#include "host/core/poly.hpp"
#include "host/notation/characters.hpp"
#include "host/notation/digits.hpp"
#include "polybatch/error.hpp"

namespace polybatch {
namespace {

using digits::is_decimal;
using digits::is_letter;

// Recursive descent. Each rule returns a bound on the degree of what it read.
class Grammar {
 public:
  Grammar(std::string_view text, ExpressionSteps& steps) : rest_(text), steps_(steps) {}

  void whole() {
    skip_label();
    sum();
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

  // "f(x) = " as in a book, or "%3 = " as PARI prints.
  void skip_label() {
    const std::size_t sign = rest_.substr(0, 16).find('=');
    if (sign == rest_.npos) return;
    const std::string_view label = without_blanks(rest_.substr(0, sign));
    const bool function =
        label.size() == 4 && is_letter(label[0]) && label[1] == '(' && is_letter(label[2]) && label[3] == ')';
    if (function || (label.starts_with('%') && is_digits(label.substr(1)))) rest_.remove_prefix(sign + 1);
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
      } else if (take("*") || take("\\cdot") || is_letter(peek()) || peek() == '(') {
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
    if (!take("^") && !take("**")) return degree;
    const std::string_view closing = take("{") ? "}" : take("(") ? ")" : "";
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
    if (is_decimal(peek())) return steps_.push_integer(integer("a number")), 0;
    if (take("(")) return nested([] {});
    if (take("Mod(")) return nested([this] { expect(","), steps_.modulus(integer("a modulus")); });
    if (take("Poly(")) return nested([this] { poly_arguments(); });
    if (!is_letter(peek())) fail("expected a term");
    if (rest_.size() > 1 && is_letter(rest_[1])) fail("the variable must be one letter");
    const char letter = static_cast<char>(rest_[0] | 0x20);
    if (variable_ != 0 && letter != variable_) fail(std::string("a second variable beside ") + variable_);
    variable_ = letter;
    rest_.remove_prefix(1);
    steps_.push_variable();
    return 1;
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
        expect("="), steps_.modulus(integer("a modulus"));
        continue;
      }
      if (take("domain")) expect("=");
      const bool quoted = take("'");
      if (take("GF(")) {
        steps_.modulus(integer("a prime")), expect(")");
      } else if (!take("ZZ") && !take("QQ")) {
        if (!is_letter(peek())) fail("expected a variable or a field");
        rest_.remove_prefix(1);
      }
      if (quoted) expect("'");
    }
  }

  std::string_view rest_;
  ExpressionSteps& steps_;
  char variable_ = 0;
  int depth_ = 0;
};

}  // namespace

void read_expression(std::string_view text, ExpressionSteps& steps) {
  refuse_damaged_number(text);
  Grammar(text, steps).whole();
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
