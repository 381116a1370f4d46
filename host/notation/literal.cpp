#include "host/notation/literal.hpp"

#include <algorithm>
#include <charconv>

#include "host/notation/characters.hpp"
#include "host/notation/digits.hpp"
#include "host/notation/expression.hpp"
#include "polybatch/error.hpp"

namespace polybatch {
namespace {

// The text is in lower case from here on.
int radix_named(char letter) {
  return letter == 'x' || letter == 'h' ? 16 : letter == 'd' ? 10 : letter == 'o' ? 8 : letter == 'b' ? 2 : 0;
}

// 0 unless the text is a small number.
std::size_t small_number(std::string_view text) {
  std::size_t value = 0;
  if (text.size() < 8 && is_digits(text)) std::from_chars(text.data(), text.data() + text.size(), value);
  return value;
}

std::optional<Literal> literal_of(int radix, std::string_view text, std::size_t bits = 0) {
  Literal literal{radix, {}, bits};
  const std::string_view valid = std::string_view("0123456789abcdef").substr(0, radix == 0 ? 16 : radix);
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (valid.find(text[i]) != valid.npos) {
      literal.digits += text[i];
    } else if ((text[i] != '_' && text[i] != '\'') || i + 1 == text.size()) {
      return std::nullopt;
    }
  }
  if (literal.digits.empty()) return std::nullopt;
  return literal;
}

// 0x1021ULL and 0x1021_u16.
std::string_view without_type_suffix(std::string_view text) {
  const std::size_t at = text.find_first_of("uil");
  if (at == text.npos || at == 0) return text;
  for (const std::string_view type :
       {"u",   "l",   "ul",   "lu",    "ll", "ull", "llu", "uz",  "u8",   "u16",
        "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize"})
    if (text.substr(at) == type) return text.substr(0, text[at - 1] == '_' ? at - 1 : at);
  return text;
}

// (uint16_t)0x1021, UINT64_C(0x1021) and np.uint64(4129).
std::string_view without_cast(std::string_view text) {
  const auto is_type = [](std::string_view name) {
    for (const std::string_view space : {"std::", "np."})
      if (name.starts_with(space)) name.remove_prefix(space.size());
    return name.starts_with("uint") || name.starts_with("unsigned") || name.starts_with("int");
  };
  const std::size_t open = text.find('('), close = text.find(')');
  if (close == text.npos || open > close) return text;
  if (open == 0 && close + 1 < text.size() && is_type(text.substr(1)))
    return without_blanks(text.substr(close + 1));
  return close + 1 == text.size() && is_type(text) ? text.substr(open + 1, close - open - 1) : text;
}

// 8'hb8, 8x"b8" and 16#b8#.
std::optional<Literal> hardware_literal(std::string_view text) {
  const std::string_view lead = text.substr(0, text.find_first_not_of("0123456789"));
  const std::size_t number = small_number(lead);
  std::string_view rest = text.substr(lead.size());
  if (rest.size() < 3 || (number == 0 && !lead.empty())) return std::nullopt;
  if (rest[0] == '#' && rest.back() == '#' && (number == 2 || number == 8 || number == 10 || number == 16))
    return literal_of(static_cast<int>(number), rest.substr(1, rest.size() - 2));
  if (rest[0] == '\'') {
    rest.remove_prefix(rest[1] == 's' ? 2 : 1);
    if (radix_named(rest[0]) == 0) return std::nullopt;
    return literal_of(radix_named(rest[0]), without_blanks(rest.substr(1)), number);
  }
  if (rest[0] == 'u') rest.remove_prefix(1);
  if (rest.size() < 4 || radix_named(rest[0]) == 0 || rest[1] != '"' || rest.back() != '"')
    return std::nullopt;
  return literal_of(radix_named(rest[0]), rest.substr(2, rest.size() - 3), number);
}

// $1021, %1011, 1021h and 435q.
std::optional<Literal> assembler_literal(std::string_view text, std::string_view as_written) {
  if (text[0] == '$') return literal_of(16, text.substr(1));
  if (text[0] == '%') return literal_of(2, text.substr(1));
  const std::string_view front = text.substr(0, text.size() - 1);
  if (text.back() == 'o' || text.back() == 'q') return literal_of(8, front);
  // B8h and FFh are constants, and "each" is a word.
  const bool capitals = as_written.size() > 2 && as_written.find_first_not_of("ABCDEF") == front.size();
  if (text.back() == 'h' &&
      (std::ranges::any_of(front, digits::is_decimal) || (capitals && as_written.back() == 'h')))
    return literal_of(16, front);
  return std::nullopt;
}

// 04c1_1db7 is a constant, and f_1 is a name.
bool is_grouped(std::string_view text) {
  const std::size_t last = text.find_last_of("_'");
  return last != text.npos && digits::is_hex(text[0]) && text.size() - last > 3 &&
         std::ranges::any_of(text, digits::is_decimal);
}

}  // namespace

std::optional<Literal> marked_literal(std::string_view text) {
  const std::string lower = lower_case(text);
  const std::string_view whole = without_cast(lower);
  if (whole.empty()) return std::nullopt;
  if (auto literal = hardware_literal(whole)) return literal;
  if (auto literal = assembler_literal(whole, text)) return literal;
  const std::string_view number = without_type_suffix(whole);
  if (number.empty()) return std::nullopt;
  if (number.size() > 2 && number[0] == '0' && (number[1] == 'x' || number[1] == 'b' || number[1] == 'o'))
    return literal_of(radix_named(number[1]), number.substr(2));
  // A type with no prefix means decimal in every language, except that C takes a leading 0 for octal.
  if (number.size() < lower.size())
    return digits::is_decimal(number[0]) ? literal_of(number[0] == '0' && number.size() > 1 ? 8 : 10, number)
                                         : std::nullopt;
  return is_grouped(number) ? literal_of(0, number) : std::nullopt;
}

std::optional<std::string> unmarked_whole_number(std::string_view text) {
  constexpr std::size_t kExactDigits = 15;  // in a double
  if (is_digits(text)) return std::string(text);
  const std::size_t point = text.find('.'), e = text.find_first_of("eE");
  if (point > kExactDigits || point > e || !is_digits(text.substr(0, point))) return std::nullopt;
  const std::string_view fraction = text.substr(0, e).substr(point + 1);
  std::size_t shift = 0;
  if (e != text.npos) {
    const std::string_view power = text.substr(e + 1);
    if (!power.starts_with('+') || power.size() > 4 || !is_digits(power.substr(1))) return std::nullopt;
    shift = small_number(power.substr(1));
  } else if (fraction.size() == 3) {
    return std::nullopt;  // perhaps a group of thousands
  }
  // Digits that the text does not show may have been rounded away.
  if (shift > fraction.size() || point + shift > kExactDigits) return std::nullopt;
  std::string number = std::string(text.substr(0, point)).append(fraction.substr(0, shift));
  if (!is_digits(number) || fraction.find_first_not_of('0', shift) != fraction.npos) return std::nullopt;
  return number;
}

std::string whole_number(std::string_view text) {
  if (auto number = unmarked_whole_number(text)) return std::move(*number);
  if (auto literal = marked_literal(text); literal && literal->radix % 10 == 0 && is_digits(literal->digits))
    return std::move(literal->digits);
  refuse_damaged_number(text);
  const bool grouped = text.find_first_not_of("0123456789,") == text.npos && !text.empty();
  throw InputError(excerpt(text) + " is not a whole number in decimal digits" +
                   (grouped ? "; remove the thousands separator or decimal comma" : ""));
}

}  // namespace polybatch
