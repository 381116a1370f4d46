#include "host/notation/statement.hpp"

#include <algorithm>

#include "host/notation/characters.hpp"
#include "host/notation/digits.hpp"
#include "host/notation/expression.hpp"
#include "host/notation/literal.hpp"
#include "host/notation/number.hpp"
#include "polybatch/error.hpp"

namespace polybatch {
namespace {

constexpr std::size_t kLongestLabel = 256, kLongestModulus = 64;
constexpr int kMostLayers = 6;

// The start of a text, with what brackets and quotes hold replaced by letters.
std::string outline(std::string_view text) {
  std::string shape(text.substr(0, kLongestLabel));
  int depth = 0;
  bool quoted = false;
  for (char& c : shape) {
    const char seen = c;
    if (!quoted && is_closer(seen) && depth > 0) --depth;
    if (depth > 0 || (quoted && seen != '"')) c = '_';
    if (seen == '"') quoted = !quoted;
    if (!quoted && is_opener(seen)) ++depth;
  }
  return shape;
}

bool is_name(const Labelled& parts) {
  const std::string_view label = parts.label;
  const std::string shape = outline(label);
  if (shape.empty() || has_any(shape, "^+") || has_any(label.substr(label.size() - 1), "-*/!&|"))
    return false;
  // The key of a table: 8 => X"B8", 8: 0xB8, and 8'd8: taps = 8'hB8.
  if (digits::is_decimal(label[0]))
    return parts.sign == "=>" ||
           (parts.sign == ":" ? is_digits(label) && label.size() < 8 : has_any(shape, ":"));
  if (label[0] == '[') return label.back() == ']' && !has_any(label, ", ");
  if (has_any(label.substr(0, 1), "({-") || label.find("0x") != label.npos) return false;
  if (label.size() == 1 || (label.size() == 4 && label[1] == '(' && digits::is_letter(label[2]))) return true;
  if (is_expression(label)) return false;
  // CRC-32 is a name, and x4 - x2 is a polynomial that has lost its superscripts.
  const auto letters = [](char a, char b) { return digits::is_letter(a) && digits::is_letter(b); };
  return !has_any(shape, "-*/") ||
         (parts.value != "0" && std::ranges::adjacent_find(shape, letters) != shape.end());
}

bool is_evident(std::string_view value, bool lists) {
  if (value.empty()) return false;
  if (has_any(value, "^+") || value.find("**") != value.npos) return true;
  if (lists && (is_opener(value[0]) || (digits::is_decimal(value[0]) && has_any(value, ",")))) return true;
  return marked_literal(without_quotes(value.substr(0, value.find_first_of(" \t,;")))).has_value();
}

std::string_view trimmed_of(std::string_view text, std::string_view characters) {
  text.remove_prefix(std::min(text.find_first_not_of(characters), text.size()));
  return text.substr(0, text.find_last_not_of(characters) + 1);
}

struct StatedModulus {
  std::size_t start = std::string_view::npos;
  std::string_view number;
};

StatedModulus stated_modulus(std::string_view text) {
  const std::size_t from = text.size() - std::min(text.size(), kLongestModulus);
  if (!has_any(text.substr(from), "mn") && !has_any(text.substr(from), "v")) return {};
  for (const std::string_view word : {"\\pmod", "\\bmod", "\\mod", "modulo", "mod", "over ", "in "}) {
    std::size_t start = text.find(word, from);
    if (start == text.npos || start == 0 || digits::is_letter(text[start - 1])) continue;
    std::string_view number = without_blanks(text.substr(start + word.size()));
    if (word.ends_with(' ')) {
      const std::size_t digit = number.find_first_of("0123456789");
      const std::string_view field = trimmed_of(number.substr(0, digit), "_({/");
      if (digit == number.npos || (field != "GF" && field != "F" && field != "Z")) continue;
      number = number.substr(digit, number.find('[', digit) - digit);
    }
    number = trimmed_of(number, " (){}");
    if (number.empty() || !digits::is_decimal(number[0]) ||
        number.find_first_not_of("0123456789^*+- ") != number.npos)
      continue;
    if (text[start - 1] == '(') --start;
    if (start > 0) return {start, number};
  }
  return {};
}

void state_modulus(std::string_view number, Statement& statement) {
  std::string digits = parse_number(number).get_str();
  if (!statement.modulus.empty() && statement.modulus != digits)
    throw InputError("it states two moduli; remove one");
  statement.modulus = std::move(digits);
}

// array([1, 0, 1], dtype=uint8), GF([1, 0, 1], order=2), Set(5, 2) and vec![5, 2].
void open_call(Statement& statement) {
  std::string_view& text = statement.body;
  const std::size_t open = text.substr(0, 16).find_first_of("([{");
  if (open == text.npos || !is_closer(text.back()) || !is_list_constructor(text.substr(0, open))) return;
  std::string_view inside = text[open] == '(' ? unwrapped(text.substr(open), "()") : text.substr(open);
  if (inside.empty() || !(is_opener(inside[0]) || (digits::is_decimal(inside[0]) && has_any(inside, ","))))
    return;
  if (const std::size_t comma = inside.rfind(','); comma != inside.npos) {
    const std::string_view last = without_blanks(inside.substr(comma + 1));
    if (last.starts_with("order=")) state_modulus(last.substr(6), statement);
    if (last.starts_with("order=") || last.starts_with("dtype=")) inside = inside.substr(0, comma);
  }
  text = inside;
}

// Takes one of each off the body: a semicolon, a modulus, a name, "= 0" and a call.
void peel(Statement& statement, bool lists) {
  std::string_view& body = statement.body;
  if (body.ends_with(';')) body = without_blanks(body.substr(0, body.size() - 1));
  if (const StatedModulus stated = stated_modulus(body); stated.start != body.npos) {
    state_modulus(stated.number, statement);
    body = without_blanks(body.substr(0, stated.start));
  }
  // In "f = x, g = 1", "x, g" is no name.
  if (const auto parts = split_label(body, lists); parts && !has_any(outline(parts->label), ",;")) {
    if (lower_case(parts->label) == "x" && parts->value == "0")
      throw InputError("this could be the equation of x, or a name for 0; write x or 0 alone");
    body = without_quotes(parts->value);
  } else if (body.ends_with('0')) {
    const std::string_view rest = without_blanks(body.substr(0, body.size() - 1));
    if (rest.ends_with('='))
      body = without_blanks(rest.substr(0, rest.size() - (rest.ends_with("==") ? 2 : 1)));
  }
  if (body.empty()) throw InputError("a polynomial is missing");
  open_call(statement);
}

}  // namespace

std::string_view unwrapped(std::string_view text, std::string_view pairs) {
  text = without_blanks(text);
  for (std::size_t i = 0; text.size() >= 2 && i < pairs.size(); i += 2)
    if (text.front() == pairs[i] && text.back() == pairs[i + 1])
      return without_blanks(text.substr(1, text.size() - 2));
  return text;
}

std::string_view without_quotes(std::string_view text) { return unwrapped(text, "\"\"''$$``"); }

bool is_list_constructor(std::string_view name) {
  if (name.starts_with("np.")) name.remove_prefix(3);
  for (const std::string_view known : {"array", "matrix", "Matrix", "GF", "c", "Set", "Seq", "List", "set",
                                       "list", "tuple", "vector", "Vecsmall", "poly1d", "vec!", "&", "'"})
    if (name == known) return true;
  return false;
}

std::optional<Labelled> split_label(std::string_view text, bool lists) {
  if (!has_any(text.substr(0, kLongestLabel), "=:<")) return std::nullopt;
  const std::string shape = outline(text);
  std::size_t start = shape.find('='), end = start + 1;
  if (start != shape.npos) {
    if (start > 0 && (shape[start - 1] == ':' || shape[start - 1] == '<')) --start;
    if (text.substr(end).starts_with('>') || text.substr(end).starts_with('=')) ++end;
  } else if (start = shape.find("<- "); start != shape.npos) {
    end = start + 2;
  } else if (start = shape.rfind(':'); start != shape.npos) {
    end = start + 1;
  } else {
    return std::nullopt;
  }
  const Labelled parts{without_blanks(text.substr(0, start)), text.substr(start, end - start),
                       without_blanks(text.substr(end))};
  if (parts.sign == "==" || (parts.sign == ":" && !is_evident(parts.value, lists)) || !is_name(parts))
    return std::nullopt;
  return parts;
}

std::size_t find_modulus(std::string_view text) { return stated_modulus(text).start; }

Statement read_statement(std::string_view text, bool lists) {
  Statement statement{without_blanks(text), {}};
  for (int layers = 0; layers < kMostLayers; ++layers) {  // PRBS7 = g(x) = ...
    const std::size_t size = statement.body.size();
    peel(statement, lists);
    if (statement.body.size() == size) return statement;
  }
  throw InputError("it has too many names; write the polynomial alone");
}

}  // namespace polybatch
