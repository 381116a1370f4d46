// The grammar of the `poly` notation, apart from any ring: an expression becomes steps on a stack.
#pragma once
#include <cstdint>
#include <string_view>

#include "polybatch/error.hpp"

namespace polybatch {

inline constexpr int kMaxNesting = 64;

/// Receives an expression in postfix order. This base class ignores it, which checks the text alone.
class ExpressionSteps {
 public:
  virtual ~ExpressionSteps() = default;
  virtual void push_integer(std::string_view /*digits*/) {}
  virtual void push_variable() {}
  virtual void negate() {}
  /// The top of the stack is a constant.
  virtual void invert() {}
  virtual void power(std::uint64_t /*exponent*/) {}
  virtual void add() {}
  virtual void multiply() {}
  /// The text names its own modulus, as PARI's Mod(1, 2) does.
  virtual void modulus(std::string_view /*digits*/) {}
};

class NegativeExponent : public InputError {
 public:
  using InputError::InputError;
};

/// Reads text that plain_text() has prepared. Throws InputError for bad syntax, and for a degree or a
/// nesting past the limit.
void read_expression(std::string_view text, ExpressionSteps& steps);

/// Whether the text is an expression and nothing more.
bool is_expression(std::string_view text);

/// Whether a space that stands for a product more likely parts two fields, as in "x^2+1 x+1" and "(3) x + 1".
bool has_doubtful_product(std::string_view text);

/// Throws InputError if the text holds a number as a spreadsheet rounds or groups it, such as 1.23E+18.
void refuse_damaged_number(std::string_view text);

/// Whether the text starts with a date such as 2024-01-31 or 1/31/2024, which would also read as arithmetic.
bool is_date(std::string_view text);

[[noreturn]] void refuse_degree();

}  // namespace polybatch
