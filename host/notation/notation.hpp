// The notations in which polynomials are read and written.
#pragma once
#include <string>
#include <string_view>

#include "host/core/poly_list.hpp"

namespace polybatch {

enum class Notation {
  automatic,
  poly,
  hex,
  bin,
  oct,
  integer,
  coeffs,
  coeffs_asc,
  exponents,
  taps,
  koopman,
  normal,
  reversed,
  reflected,
  sobol
};

/// The notation that `--from` or `--to` names. Throws InputError.
Notation notation_named(std::string_view name);

std::string_view name_of(Notation notation);

/// Whether some polynomials, such as 0, have no form in this notation.
inline bool is_partial(Notation notation) { return notation >= Notation::exponents; }

/// Whether the notation leaves out the top term, so that reading it takes the degree.
inline bool drops_top_term(Notation notation) {
  return notation == Notation::normal || notation == Notation::reversed;
}
/// Whether reading the notation takes a width.
inline bool needs_width(Notation notation) {
  return drops_top_term(notation) || notation == Notation::reflected;
}

inline bool is_expression(Notation notation) {
  return notation == Notation::automatic || notation == Notation::poly;
}
inline bool is_exponent_list(Notation notation) {
  return notation == Notation::exponents || notation == Notation::taps;
}
inline bool is_coefficient_list(Notation notation) {
  return notation == Notation::coeffs || notation == Notation::coeffs_asc;
}
inline bool is_list(Notation notation) { return is_exponent_list(notation) || is_coefficient_list(notation); }

/// 16, 8 or 2 for a notation that is one number in such digits, and otherwise 0.
inline int bare_radix(Notation notation) {
  if (notation == Notation::hex || notation == Notation::koopman || needs_width(notation)) return 16;
  return notation == Notation::oct ? 8 : notation == Notation::bin ? 2 : 0;
}

/// Throws InputError if the notation is for GF(2) and the field is another.
void require_field(Notation notation, Field field);

/// Reads one polynomial. `width` is for the notations that need one. Throws InputError.
Poly parse_poly(Field field, std::string_view text, Notation notation = Notation::automatic, int width = 0);

/// Throws InputError if the notation cannot express f.
std::string format_poly(Field field, PolyView f, Notation notation = Notation::poly, int width = 0);

}  // namespace polybatch
