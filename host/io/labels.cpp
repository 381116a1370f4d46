// A wrong "yes" drops a record with only a note, and a wrong "no" stops the run with a message. So
// whatever starts like a polynomial, or has operators and few words, is not a label.
#include "host/io/labels.hpp"

#include "host/notation/characters.hpp"
#include "host/notation/expression.hpp"
#include "host/notation/literal.hpp"
#include "host/notation/scanner.hpp"
#include "host/notation/statement.hpp"

namespace polybatch {
namespace {

using digits::is_decimal;
using digits::is_hex;

bool is_alphabetic(char c) { return digits::is_letter(c) || (c & 0x80) != 0; }

// Runs of letters and digits, as far as any title goes.
std::vector<std::string_view> tokens_of(std::string_view text) {
  std::vector<std::string_view> tokens;
  for (std::size_t i = 0; i < text.size() && tokens.size() < 1000; ++i) {
    const std::size_t start = i;
    while (i < text.size() && (is_alphabetic(text[i]) || is_decimal(text[i]))) ++i;
    if (i > start) tokens.push_back(text.substr(start, i - start));
  }
  return tokens;
}

// x4, x11d, Ox11d, xx, and hex with at most one slip.
bool is_slip(std::string_view token, Notation notation) {
  const std::string lower = lower_case(token);
  const bool has_digit = std::ranges::any_of(token, is_decimal);
  const std::size_t x = lower.find('x');
  if (x <= 1 && has_digit && std::ranges::all_of(token.substr(x + 1), is_hex)) return true;
  if (lower.find_first_not_of(lower[0]) == lower.npos && (lower.size() > 1 || x == 0)) return true;
  using enum Notation;
  if (notation != automatic && bare_radix(notation) != 16) return false;
  const auto strays = std::ranges::count_if(token, [](char c) { return !is_hex(c); });
  if (strays == 0) return token.size() > (notation == automatic ? 2 : 1);
  return strays == 1 && token.size() >= (has_digit ? 3 : 7) && !lower.starts_with("crc");
}

bool is_word(std::string_view token, Notation notation) {
  for (const std::string_view syntax : {"Mod", "Poly", "modulus", "domain", "cdot"})
    if (token == syntax) return false;
  return token.size() >= 2 && std::ranges::all_of(token, is_alphabetic) && !is_slip(token, notation);
}

// The text with 9 for each number, x for each lone letter and w for each word, and without spaces unless they
// part two numbers.
std::string skeleton_of(std::string_view text) {
  std::string skeleton;
  for (std::size_t i = 0, start = 0; i < text.size(); start = i) {
    const auto run = [&](auto belongs) {
      while (i < text.size() && belongs(text[i])) ++i;
      return i > start;
    };
    if (run(is_decimal)) {
      skeleton += skeleton.ends_with('9') ? " 9" : "9";
    } else if (run(is_alphabetic)) {
      skeleton += i - start == 1 ? 'x' : 'w';
    } else if (const char c = text[i++]; c != ' ' && !(c == '{' && skeleton.ends_with('^'))) {
      skeleton += c;
    }
  }
  return skeleton;
}

bool holds_constant(std::string_view text) {
  for (std::size_t start = 0, end = 0; start < text.size(); start = end + 1) {
    end = std::min(text.find_first_of(" \t\r,;=:|()[]{}.", start), text.size());
    const std::string_view word = without_quotes(text.substr(start, end - start));
    // 24h and 2024_001 are as likely a part of a title.
    if (word.size() > 3 || radix_prefix(word) != 0)
      if (const auto literal = marked_literal(word); literal && literal->radix != 0) return true;
  }
  return false;
}

}  // namespace

bool holds_polynomial(std::string_view text, Notation notation) {
  if (holds_constant(text)) return true;
  const std::string skeleton = skeleton_of(text);
  const auto has = [&](std::initializer_list<std::string_view> shapes) {
    return std::ranges::any_of(shapes,
                               [&](std::string_view shape) { return skeleton.find(shape) != skeleton.npos; });
  };
  if (has({"x^9+", "x^9-", "w^9+", "x^9}+", "x**9+", "x**9-", "+x^", "+x**", "x+9", "9+x", "x^-9", "^9+w"}))
    return true;
  if (has({"9};", "9];"})) return true;  // the end of an array
  if (is_exponent_list(notation)) return has({"(9,9", "[9,9", "{9,9", "9,9,9", "=9,9"});
  return (is_coefficient_list(notation) || notation == Notation::automatic) &&
         has({"[9,9", "[9 9", "9 9 9", "=9,9,9"});
}

bool is_label(std::string_view text, Notation notation) {
  if (text.find("Mod(") != text.npos || text.find("Poly(") != text.npos || text.starts_with('#'))
    return false;
  for (const std::string_view gap : {"nan", "inf", "infinity", "na", "n/a", "null", "none", "error"})
    if (lower_case(text) == gap) return false;  // a missing value, ours included
  const std::vector<std::string_view> tokens = tokens_of(text);
  if (tokens.empty()) return text.size() >= 3 && text.find_first_not_of("-=_*~|:+ ") == text.npos;  // a rule
  if (is_date(text)) return true;
  const auto word = [&](std::string_view token) { return is_word(token, notation); };
  const auto words = std::ranges::count_if(tokens, word);
  const bool prefixed =
      std::ranges::any_of(tokens, [](std::string_view token) { return radix_prefix(token) != 0; });
  if (prefixed || text.find_first_of("^+*") != text.npos) return word(tokens[0]) && words >= 2;
  if (is_decimal(tokens[0][0]))
    return words > 0 &&
           std::ranges::count_if(text, is_alphabetic) > std::ranges::count_if(text, is_decimal) + 1;
  if (is_slip(tokens[0], notation)) return words >= 2;
  return words > 0 || text.find('_') != text.npos ||
         std::ranges::none_of(tokens, [](std::string_view token) { return is_decimal(token[0]); });
}

}  // namespace polybatch
