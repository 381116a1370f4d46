#include "host/notation/number.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/notation/characters.hpp"
#include "host/notation/expression.hpp"
#include "host/notation/literal.hpp"
#include "polybatch/error.hpp"

namespace polybatch {
namespace {

class NumberReader {
 public:
  explicit NumberReader(std::string_view text)
      : given_(text), text_(lower_case(plain_text(text))), rest_(text_) {}

  mpz_class whole() {
    mpz_class sum = take("-") ? mpz_class(-product()) : product();
    while (!without_blanks(rest_).empty()) {
      const bool minus = take("-");
      if (!minus && !take("+")) fail();
      sum += minus ? mpz_class(-product()) : product();
    }
    return sum;
  }

 private:
  static constexpr std::size_t kMaxBits = 1 << 24;

  [[noreturn]] void fail() const {
    throw InputError(excerpt(given_) + " is not a whole number such as 1000, 1e9, 2^61-1 or 0xff");
  }

  bool take(std::string_view token) {
    rest_ = without_blanks(rest_);
    if (!rest_.starts_with(token)) return false;
    rest_.remove_prefix(token.size());
    return true;
  }

  std::string run_of(const char* characters = "0123456789") {
    std::string run(rest_.substr(0, rest_.find_first_not_of(characters)));
    if (run.empty()) fail();
    rest_.remove_prefix(run.size());
    return run;
  }

  mpz_class raise(const mpz_class& base, const mpz_class& exponent) const {
    if (exponent * mpz_sizeinbase(base.get_mpz_t(), 2) > kMaxBits)
      throw InputError(excerpt(given_) + " is too large");
    mpz_class power;
    mpz_pow_ui(power.get_mpz_t(), base.get_mpz_t(), exponent.get_ui());
    return power;
  }

  mpz_class literal() {
    if (take("0x")) return mpz_class(run_of("0123456789abcdef"), 16);
    const std::string units = run_of(), fraction = take(".") ? run_of() : "";
    mpz_class value(units + fraction, 10);
    if (take("e+") || take("e")) value *= raise(10, mpz_class(run_of(), 10));
    const mpz_class scale = raise(10, fraction.size());
    if (value % scale != 0) fail();
    return value / scale;
  }

  mpz_class power() {
    mpz_class base = literal();
    if (!take("^") && !take("**")) return base;
    const std::string_view closing = take("{") ? "}" : take("(") ? ")" : "";
    base = raise(base, literal());
    if (!take(closing)) fail();
    return base;
  }

  mpz_class product() {
    mpz_class value = power();
    while (take("*")) value = raise(value * power(), 1);
    return value;
  }

  std::string_view given_;
  std::string text_;
  std::string_view rest_;
};

}  // namespace

mpz_class parse_number(std::string_view text) { return NumberReader(text).whole(); }

mpz_class parse_number_field(std::string_view text) {
  const bool minus = text.starts_with('-');
  const std::string_view magnitude = text.substr(minus ? 1 : 0);
  std::optional<Literal> literal = marked_literal(magnitude);
  if (auto digits = unmarked_whole_number(magnitude)) literal = Literal{10, std::move(*digits)};
  if (literal && (literal->radix != 0 || is_digits(literal->digits))) {
    const mpz_class value(literal->digits, literal->radix == 0 ? 10 : literal->radix);
    return minus ? mpz_class(-value) : value;
  }
  // People write 2.5e6 and 1e+18; 1E+18 and 1.23e+18 are what programs round to.
  const bool typed = has_any(text, "eE") && (!has_any(text, "+") || !has_any(text, ".E"));
  if (!typed) refuse_damaged_number(text);
  return parse_number(text);
}

std::uint64_t parse_number(std::string_view text, std::string_view what, std::uint64_t least,
                           std::uint64_t most) {
  mpz_class value;
  try {
    value = parse_number(text);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", what, error.what()));
  }
  if (value < least) throw InputError(fmt::format("{}: {} is less than {}", what, excerpt(text), least));
  if (value > most)
    throw InputError(fmt::format("{}: {} is past the limit of {}", what, excerpt(text),
                                 most == UINT64_MAX ? "2^64 - 1"
                                 : most == 1 << 20  ? "2^20 = 1048576"
                                                    : std::to_string(most)));
  return value.get_ui();
}

}  // namespace polybatch
