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
  integer,
  coeffs,
  coeffs_asc,
  exponents,
  taps,
  koopman,
  normal,
  reversed,
  sobol
};

/// The notation that `--from` or `--to` names. Throws InputError.
Notation notation_named(std::string_view name);

std::string_view name_of(Notation notation);

/// Whether some polynomials, such as 0, have no form in this notation.
inline bool is_partial(Notation notation) { return notation >= Notation::exponents; }

/// Whether the notation leaves out the top term, so that reading it takes the degree.
inline bool needs_width(Notation notation) {
  return notation == Notation::normal || notation == Notation::reversed;
}

/// Throws InputError if the notation is for GF(2) and the field is another.
void require_field(Notation notation, Field field);

/// Reads one polynomial. `width` is the degree that `normal` and `reversed` leave out. Throws InputError.
Poly parse_poly(Field field, std::string_view text, Notation notation = Notation::automatic, int width = 0);

/// Throws InputError if the notation cannot express f.
std::string format_poly(Field field, PolyView f, Notation notation = Notation::poly);

}  // namespace polybatch
