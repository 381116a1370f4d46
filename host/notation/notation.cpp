#include "host/notation/notation.hpp"

#include <array>

#include "host/notation/characters.hpp"
#include "host/notation/parser.hpp"
#include "host/notation/printer.hpp"
#include "polybatch/error.hpp"

namespace polybatch {
namespace {

// In the order of the enumeration.
constexpr std::array<std::string_view, 15> kNames = {"auto",    "poly",   "hex",        "bin",       "oct",
                                                     "int",     "coeffs", "coeffs-asc", "exponents", "taps",
                                                     "koopman", "normal", "reversed",   "reflected", "sobol"};

}  // namespace

Notation notation_named(std::string_view name) {
  std::string all;
  for (std::size_t i = 0; i < kNames.size(); ++i) {
    if (lower_case(name) == kNames[i]) return static_cast<Notation>(i);
    (all += i == 0 ? "" : ", ") += kNames[i];
  }
  throw InputError(excerpt(name) + " is not a notation; choose from " + all);
}

std::string_view name_of(Notation notation) { return kNames[static_cast<std::size_t>(notation)]; }

void require_field(Notation notation, Field field) {
  using enum Notation;
  if (field.binary()) return;
  for (const Notation general : {automatic, poly, integer, coeffs, coeffs_asc})
    if (notation == general) return;
  throw InputError("the " + std::string(name_of(notation)) + " notation is for GF(2); with -p " +
                   std::to_string(field.p()) + " use poly, int, coeffs or coeffs-asc");
}

Poly parse_poly(Field field, std::string_view text, Notation notation, int width) {
  return to_poly(Parser(field, notation, width).parse(plain_text(text)));
}

std::string format_poly(Field field, PolyView f, Notation notation, int width) {
  Buffer text;
  Printer(field, notation, width).print(f, text);
  return std::string(text.view());
}

}  // namespace polybatch
