#include "host/notation/parser.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/notation/characters.hpp"
#include "host/notation/expansion.hpp"
#include "host/notation/modular_ring.hpp"
#include "host/notation/radix.hpp"

namespace polybatch {
namespace {

// Removes one of the `pairs` of characters from around the text.
std::string_view unwrapped(std::string_view text, std::string_view pairs) {
  for (std::size_t i = 0; text.size() >= 2 && i < pairs.size(); i += 2)
    if (text.front() == pairs[i] && text.back() == pairs[i + 1])
      return without_blanks(text.substr(1, text.size() - 2));
  return text;
}

// A double holds 15 digits, and ".000" may be a thousands group.
std::string_view without_point(std::string_view text) {
  const std::size_t point = text.find('.');
  const bool whole = point <= 15 && (text.substr(point) == ".0" || text.substr(point) == ".00");
  return whole && is_digits(text.substr(0, point)) ? text.substr(0, point) : text;
}

template <class Visit>
void for_each_item(std::string_view list, Visit visit) {
  for (list = unwrapped(list, "[](){}"); !list.empty();) {
    const std::size_t end = std::min(list.find_first_of(", \t"), list.size());
    if (end == 0) throw InputError("a number is missing before a comma");
    visit(list.substr(0, end));
    list = without_blanks(list.substr(end));
    if (list.starts_with(',')) list = without_blanks(list.substr(1));
  }
}

std::size_t read_degree(std::string_view text) {
  const Poly number = poly_of_decimal(Field(), whole_number(text));
  if (number.size() > 1 || (!number.empty() && number[0] > kMaxDegree)) refuse_degree();
  return number.empty() ? 0 : number[0];
}

bool has_radix_prefix(std::string_view text) {
  if (radix_prefix(text) == 0) return false;
  return text.size() == 2 || digits::is_decimal(text[2]) || digits::is_letter(text[2]);  // not 0x^2 + 1
}

}  // namespace

std::string_view without_quotes(std::string_view text) {
  return unwrapped(without_blanks(text), "\"\"''$$``");
}

std::string_view whole_number(std::string_view text) {
  text = without_point(text);
  if (is_digits(text)) return text;
  refuse_damaged_number(text);
  const bool grouped = text.find_first_not_of("0123456789,") == text.npos && !text.empty();
  throw InputError(excerpt(text) + " is not a whole number in decimal digits" +
                   (grouped ? "; remove the thousands separator or decimal comma" : ""));
}

Parser::Parser(Field field, Notation notation, int width)
    : field_(field), notation_(notation), width_(width), scanner_(field, notation, width) {
  require_field(notation, field);
  if (needs_width(notation) && width < 1)
    throw InputError(fmt::format("the {} notation leaves out the top term; give the degree with --width",
                                 name_of(notation)));
  if (width > kMaxDegree) refuse_degree();
}

PolyView Parser::parse(std::string_view text) {
  text = without_quotes(text);
  if (text.empty()) throw InputError("a polynomial is missing");
  if (scan(text)) return scanner_.value();
  try {
    const PolyView f = tidy(text);
    if (degree(field_, f) > kMaxDegree) refuse_degree();
    return f;
  } catch (const InputError& error) {
    const std::string as = notation_ == Notation::automatic ? "" : fmt::format(" as {}", name_of(notation_));
    throw InputError(fmt::format("cannot read {}{}: {}", excerpt(text), as, error.what()));
  }
}

bool Parser::scan(std::string_view text) {
  padded_.assign(text).append(1 + digits::kPadding, '\n');
  return scanner_.scan(padded_.data()) == padded_.data() + text.size();
}

PolyView Parser::tidy(std::string_view text) {
  value_.clear();
  switch (notation_) {
    case Notation::automatic: return automatic(text);
    case Notation::poly: return expression(text);
    case Notation::integer: return value_ = poly_of_decimal(field_, whole_number(text));
    case Notation::coeffs:
    case Notation::coeffs_asc: return coefficients(text);
    case Notation::exponents:
    case Notation::taps: return exponents(text);
    case Notation::sobol: return sobol(text);
    default: return power_of_two_radix(text);
  }
}

PolyView Parser::automatic(std::string_view text) {
  const char* const lists = field_.binary() ? ", --from exponents or --from taps" : "";
  if (has_radix_prefix(text)) {
    require_field(radix_prefix(text) == 'x' ? Notation::hex : Notation::bin, field_);
    return power_of_two_radix(text);
  }
  if (is_digits(without_point(text))) {
    if (scan(without_point(text))) return scanner_.value();
    throw InputError(fmt::format(
        "a bare integer of {} or more is ambiguous; say --from int (the value at x = {}){}", field_.p(),
        field_.p(), field_.binary() ? ", --from hex or --from bin" : " or --from poly (a constant)"));
  }
  const bool numbers = unwrapped(text, "(){}").find_first_not_of("0123456789, ") == text.npos;
  if (text.starts_with('[') || (numbers && text.find_first_of(", ") != text.npos))
    throw InputError(fmt::format(
        "a list is ambiguous; say --from coeffs (highest degree first), --from coeffs-asc (constant first){}",
        lists));
  if (field_.binary() && text.size() > 1 && std::ranges::all_of(text, digits::is_hex))
    throw InputError("hex without 0x needs --from hex");
  return expression(text);
}

PolyView Parser::expression(std::string_view text) {
  if (has_radix_prefix(text) && text.size() > 2)
    throw InputError("this is another notation; leave out --from");
  const auto terms = Expansion<ModularRing>::terms_of({field_.p()}, text);
  for (auto term = terms.rbegin(); term != terms.rend(); ++term)
    set_coefficient(field_, value_, term->degree, term->coefficient);
  return value_;
}

// Hex, binary or octal that the scanner gave up on.
PolyView Parser::power_of_two_radix(std::string_view text) {
  // "poly=0x1021", as in CRC catalogues.
  if (const std::size_t sign = text.find("=0x"); sign != text.npos && scan(text.substr(sign + 1)))
    return scanner_.value();
  refuse_damaged_number(text);
  const char prefix = radix_prefix(text);
  const bool hex = notation_ == Notation::automatic ? prefix == 'x' : notation_ != Notation::bin;
  if (prefix != 0 && hex == (prefix == 'x')) text.remove_prefix(2);
  if (text.empty()) throw InputError("the digits are missing");
  const std::size_t bad = text.find_first_not_of(hex             ? "0123456789abcdefABCDEF"
                                                 : prefix == 'o' ? "01234567"
                                                                 : "01");
  if (bad != text.npos)
    throw InputError(fmt::format("expected {} digit at {}",
                                 hex             ? "a hex"
                                 : prefix == 'o' ? "an octal"
                                                 : "a binary",
                                 excerpt(text.substr(bad))));
  if (!needs_width(notation_)) refuse_degree();
  throw InputError(
      fmt::format("it has more than the {} bits of --width; with its top term, use --from hex", width_));
}

PolyView Parser::coefficients(std::string_view text) {
  if (text.starts_with('[') != text.ends_with(']')) throw InputError("a bracket is missing");
  const ModularRing ring{field_.p()};
  Poly listed;
  for_each_item(text, [&](std::string_view item) {
    const bool minus = item.starts_with('-');
    const Word c = ring.integer(whole_number(item.substr(minus || item.starts_with('+') ? 1 : 0)));
    if (listed.size() > 2 * kMaxDegree) refuse_degree();
    listed.push_back(minus ? ring.negate(c) : c);
  });
  if (notation_ == Notation::coeffs) std::ranges::reverse(listed);
  for (std::size_t k = listed.size(); k-- > 0;) set_coefficient(field_, value_, k, listed[k]);
  return value_;
}

PolyView Parser::exponents(std::string_view text) {
  const bool taps = notation_ == Notation::taps;
  for_each_item(text, [&](std::string_view item) {
    const std::size_t k = read_degree(item);
    if (taps && k == 0)
      throw InputError("taps leave out the 0; for a list that has it, use --from exponents");
    if (coefficient(field_, value_, k) != 0) throw InputError(fmt::format("{} is listed twice", k));
    set_coefficient(field_, value_, k, 1);
  });
  if (value_.empty()) throw InputError("the list is empty");
  if (taps) value_[0] |= 1;
  return value_;
}

PolyView Parser::sobol(std::string_view text) {
  const std::size_t gap = text.find_first_of(" \t");
  if (gap == text.npos)
    throw InputError(
        "expected the degree and the inner coefficients, as in '8 14'; --column takes both fields");
  const std::size_t n = read_degree(text.substr(0, gap));
  const Poly inner = poly_of_decimal(field_, whole_number(without_blanks(text.substr(gap))));
  if (degree(field_, inner) + 1 >= static_cast<std::int64_t>(n))
    throw InputError(fmt::format("the inner coefficients do not fit degree {}", n));
  set_coefficient(field_, value_, n, 1);
  value_[0] |= 1;
  for (std::size_t k = 1; k < n; ++k) set_coefficient(field_, value_, k, coefficient(field_, inner, k - 1));
  return value_;
}

}  // namespace polybatch
