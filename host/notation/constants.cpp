// The parser's notations that are one number in hex, binary or octal digits.
#include <fmt/format.h>

#include "host/notation/characters.hpp"
#include "host/notation/expression.hpp"
#include "host/notation/literal.hpp"
#include "host/notation/parser.hpp"
#include "host/notation/radix.hpp"
#include "polybatch/error.hpp"

namespace polybatch {
namespace {

// `radix` is that of digits with no prefix.
[[noreturn]] void refuse_digits(std::string_view text, int radix) {
  refuse_damaged_number(text);
  const char prefix = radix_prefix(text);
  if (prefix != 0 && (prefix != 'b' || radix != 16)) {
    radix = prefix == 'x' ? 16 : prefix == 'o' ? 8 : 2;
    text.remove_prefix(2);
  }
  if (text.empty()) throw InputError("the digits are missing");
  const std::size_t bad =
      text.find_first_not_of(std::string_view("0123456789abcdefABCDEF", radix == 16 ? 22 : radix));
  throw InputError(fmt::format("expected {} digit at {}",
                               radix == 16  ? "a hex"
                               : radix == 8 ? "an octal"
                                            : "a binary",
                               excerpt(text.substr(bad == text.npos ? 0 : bad))));
}

bool is_in_radix(std::string_view text, int radix) {
  return !text.empty() && std::ranges::all_of(text, [&](char c) {
    return radix == 16 ? digits::is_hex(c) : c >= '0' && c < '0' + radix;
  });
}

}  // namespace

bool is_binary_or_hex(std::string_view text) {
  return radix_prefix(text) == 'b' && is_in_radix(text.substr(2), 2);
}

Literal Parser::literal(std::string_view text) {
  const int radix = bare_radix(notation_);
  const std::string_view front = text.substr(0, text.size() - 1);
  if (radix == 2 && (text.back() | 0x20) == 'b' && is_in_radix(front, 2)) return {2, std::string(front)};
  // Only padding explains the leading 0 of hex such as 0b10.
  const bool binary = is_binary_or_hex(text) && text.size() > 3 && text.size() != hex_digits_;
  if (radix == 16 && binary && is_usual_padding(text.size())) doubts_.add(Doubt::binary_prefix);
  if (radix != 0 && !binary && is_in_radix(text, radix)) return {radix, std::string(text)};

  std::optional<Literal> marked = marked_literal(text);
  if (!marked || (marked->radix == 0 && !is_in_radix(marked->digits, radix))) refuse_digits(text, radix);
  if (marked->radix == 0) marked->radix = radix;
  // 1021U is decimal to a compiler, and hex to whoever left out the 0x.
  if (is_digits(text.substr(0, 1)) && radix_prefix(text) == 0 && !has_any(text, "'\"#") &&
      marked->radix != radix && has_any(text, "uUlLi"))
    throw InputError("a type suffix with no 0x, 0b or 0o leaves the radix open; add the prefix");
  return std::move(*marked);
}

PolyView Parser::constant(std::string_view text) {
  Literal number = literal(text);
  number.digits.erase(0, std::min(number.digits.find_first_not_of('0'), number.digits.size() - 1));
  if (number.digits.size() > kMaxDegree + 1) refuse_degree();
  const mpz_class value(number.digits, number.radix);
  if (number.bits != 0 && mpz_sizeinbase(value.get_mpz_t(), 2) > number.bits)
    throw InputError(
        fmt::format("it has more than the {} bits that it states; correct the size", number.bits));
  if (scan("0x" + value.get_str(16))) return scanner_.value();
  if (!needs_width(notation_)) refuse_degree();
  throw InputError(fmt::format("it has more than the {} bits of --width; {}", width_,
                               notation_ == Notation::reflected ? "count the top term in the width"
                                                                : "with its top term, use --from hex"));
}

}  // namespace polybatch
