#include "host/notation/parser.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/notation/characters.hpp"
#include "host/notation/expansion.hpp"
#include "host/notation/modular_ring.hpp"
#include "host/notation/radix.hpp"

namespace polybatch {
namespace {

// Z_p, telling whether it has had to reduce a number that the text gives without a modulus.
struct WatchedRing {
  using Scalar = Word;
  ModularRing ring;
  bool &reduced, &stated;

  Word integer(std::string_view digits) const {
    const Word value = ring.integer(digits);
    digits.remove_prefix(std::min(digits.find_first_not_of('0'), digits.size() - 1));
    reduced |= digits != std::to_string(value);
    return value;
  }
  void check_modulus(std::string_view digits) const { ring.check_modulus(digits), stated = true; }
  Word add(Word a, Word b) const { return ring.add(a, b); }
  Word negate(Word a) const { return ring.negate(a); }
  Word multiply(Word a, Word b) const { return ring.multiply(a, b); }
  Word invert(Word a) const { return ring.invert(a); }
  std::vector<Word> product(const std::vector<Word>& f, const std::vector<Word>& g) const {
    return ring.product(f, g);
  }
};

template <class Visit>
void for_each_item(std::string_view list, Visit visit) {
  list = unwrapped(list.ends_with("]~") ? list.substr(0, list.size() - 1) : list, "[](){}");  // PARI's column
  if (has_any(list, "[]{}"))
    throw InputError(has_any(list, "[{") && has_any(list, "]}")
                         ? "it holds lists; --split makes a record of each"
                         : "a bracket is missing");
  while (!list.empty()) {
    std::size_t end = std::min(list.find_first_of(", \t"), list.size());
    if (has_any(list.substr(0, end), "(") && !has_any(list.substr(0, end), ")"))  // Mod(1, 7)
      end = std::min(list.find(')'), list.size() - 1) + 1;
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

Parser::Parser(Field field, Notation notation, int width)
    : field_(field), notation_(notation), width_(width), scanner_(field, notation, width) {
  require_field(notation, field);
  if (needs_width(notation) && width < 1)
    throw InputError(fmt::format("the {} notation {} with --width", name_of(notation),
                                 drops_top_term(notation) ? "leaves out the top term; give the degree"
                                                          : "reverses a number of bits; give it"));
  if (width > kMaxDegree) refuse_degree();
}

PolyView Parser::parse(std::string_view text) {
  text = without_quotes(text);
  doubts_ = {}, stated_ = false;
  if (text.empty()) throw InputError("a polynomial is missing");
  if (scan(text)) return scanner_.value();
  try {
    const Statement statement = read_statement(text, is_list(notation_));
    stated_ = !statement.modulus.empty();
    if (stated_) ModularRing{field_.p()}.check_modulus(statement.modulus);
    const PolyView f = tidy(statement.body);
    if (degree(field_, f) > kMaxDegree) refuse_degree();
    return f;
  } catch (const InputError& error) {
    const std::string as = notation_ == Notation::automatic ? "" : fmt::format(" as {}", name_of(notation_));
    throw InputError(fmt::format("cannot read {}{}: {}", excerpt(text), as, error.what()));
  }
}

bool Parser::scan(std::string_view text) {
  padded_.assign(text).append(1 + digits::kPadding, '\n');
  const bool whole = scanner_.scan(padded_.data()) == padded_.data() + text.size();
  if (scanner_.take_reduced() && whole) doubts_.add(Doubt::reduced);
  return whole;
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
    default: return constant(text);
  }
}

PolyView Parser::automatic(std::string_view text) {
  const char* const lists = field_.binary() ? ", --from exponents or --from taps" : "";
  if (has_radix_prefix(text)) {
    const char prefix = radix_prefix(text);
    require_field(prefix == 'x' ? Notation::hex : prefix == 'o' ? Notation::oct : Notation::bin, field_);
    if (!has_any(text, "hH")) return constant(text);
  }
  if (has_any(text, "(") && text.find("0x") != text.npos && marked_literal(text))  // (uint8_t)0xb8
    return require_field(Notation::hex, field_), constant(text);
  if (const auto number = unmarked_whole_number(text)) {
    if (scan(*number)) return scanner_.value();
    if (stated_) return expression(*number);
    const auto fits = [&](const char* digits) { return number->find_first_not_of(digits) == number->npos; };
    const std::string others = !field_.binary()
                                   ? " or --from poly (a constant)"
                                   : fmt::format("{}{} or --from hex", fits("01") ? ", --from bin" : "",
                                                 fits("01234567") ? ", --from oct" : "");
    throw InputError(
        fmt::format("a bare integer of {0} or more is ambiguous; say --from int (the value at x = {0}){1}",
                    field_.p(), others));
  }
  const bool numbers = unwrapped(text, "(){}").find_first_not_of("0123456789, ") == text.npos;
  if (text.starts_with('[') || (numbers && text.find_first_of(", ") != text.npos))
    throw InputError(fmt::format(
        "a list is ambiguous; say --from coeffs (highest degree first), --from coeffs-asc (constant first){}",
        lists));
  if (field_.binary() && text.size() > 1 && std::ranges::all_of(text, digits::is_hex))
    throw InputError("hex without 0x needs --from hex");
  refuse_suffixed(text);
  return expression(text);
}

// 1021h and 285u would be products, and 3t is one.
void Parser::refuse_suffixed(std::string_view text) {
  const std::string_view number = without_blanks(text.substr(0, text.size() - 1));
  const auto letter = static_cast<char>(text.back() | 0x20);
  const char* const remedy = field_.binary() ? "--from hex, koopman, normal, oct, bin or int" : "--from int";
  if (!is_digits(number) || !digits::is_letter(letter)) {
    if (marked_literal(text))
      throw InputError(fmt::format("a constant does not say what it stands for; give {}", remedy));
    return;
  }
  const bool suffix = has_any("bdghlnoqu", {&letter, 1});
  const bool small = scan(number);
  if (field_.binary() ? suffix || (letter != 'x' && !small) : suffix && !small)
    throw InputError(fmt::format(
        "this is more likely a number with a suffix than a product; give {}, or --from poly for the product",
        remedy));
  if (has_any("hlu", {&letter, 1})) doubts_.add(Doubt::suffix_letter);
}

// 1 + z^-5 + z^-23 names one polynomial in some standards, and its reciprocal in others.
void Parser::refuse_delays(std::string_view text, const char* cause) {
  std::string flipped(text);
  std::size_t negative = 0;
  for (std::size_t at = 0; (at = flipped.find('-', at)) != flipped.npos; ++at) {
    const std::size_t before = at == 0 ? flipped.npos : flipped.find_last_not_of("({ ", at - 1);
    if (before != flipped.npos &&
        (flipped[before] == '^' || (before > 0 && flipped.compare(before - 1, 2, "**") == 0)))
      flipped[at] = ' ', ++negative;
  }
  if (std::cmp_not_equal(negative, std::ranges::count_if(text, digits::is_letter)) || !is_expression(flipped))
    throw InputError(cause);
  const PolyView f = expression(flipped);
  throw InputError(
      fmt::format("it has negative exponents, and could mean {} (x for the delay) or its reciprocal {}; "
                  "write the one you mean",
                  excerpt(format_poly(field_, f)), excerpt(format_poly(field_, reciprocal(field_, f)))));
}

PolyView Parser::expression(std::string_view text) {
  if (has_radix_prefix(text) && text.size() > 2)
    throw InputError("this is another notation; leave out --from");
  bool reduced = false;
  Expansion<WatchedRing>::Terms terms;
  try {
    terms = Expansion<WatchedRing>::terms_of({{field_.p()}, reduced, stated_}, text);
  } catch (const NegativeExponent& error) {
    refuse_delays(text, error.what());
  }
  if (reduced && !stated_) doubts_.add(Doubt::reduced);
  if (text.starts_with('+') || text.starts_with("- ")) doubts_.add(Doubt::continued_line);
  if (has_doubtful_product(text)) doubts_.add(Doubt::spaced_product);
  for (auto term = terms.rbegin(); term != terms.rend(); ++term)
    set_coefficient(field_, value_, term->degree, term->coefficient);
  return value_;
}

PolyView Parser::coefficients(std::string_view text) {
  bool reduced = false;
  const WatchedRing ring{{field_.p()}, reduced, stated_};
  Poly listed;
  for_each_item(text, [&](std::string_view item) {
    if (listed.size() > 2 * kMaxDegree) refuse_degree();
    if (item.starts_with("Mod(") || item.find("Z(") != item.npos) {
      const auto terms = Expansion<WatchedRing>::terms_of(ring, item);
      if (!terms.empty() && terms.back().degree > 0) throw InputError(excerpt(item) + " is not a constant");
      return listed.push_back(terms.empty() ? 0 : terms[0].coefficient);
    }
    const bool minus = item.starts_with('-');
    const Word c = ring.integer(whole_number(item.substr(minus || item.starts_with('+') ? 1 : 0)));
    listed.push_back(minus ? ring.negate(c) : c);
  });
  if (reduced && !stated_) doubts_.add(Doubt::reduced);
  if (notation_ == Notation::coeffs) std::ranges::reverse(listed);
  for (std::size_t k = listed.size(); k-- > 0;) set_coefficient(field_, value_, k, listed[k]);
  return value_;
}

PolyView Parser::exponents(std::string_view text) {
  const bool taps = notation_ == Notation::taps;
  // A spreadsheet pads a short row with commas.
  for_each_item(text.substr(0, text.find_last_not_of(", ") + 1), [&](std::string_view item) {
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
