// One problem at a time on NTL or FLINT, whichever is faster for the field and the size. Thread-safe.
#pragma once
#include <gmpxx.h>

#include <array>
#include <optional>

#include "host/core/group_order.hpp"
#include "host/core/poly.hpp"

namespace polybatch::libraries {

Poly add(Field field, PolyView f, PolyView g);
Poly mul(Field field, PolyView f, PolyView g);
/// Quotient and remainder. g is not zero.
std::array<Poly, 2> divmod(Field field, PolyView f, PolyView g);
/// f is not zero.
Word inverse_of_leading(Field field, PolyView f);
/// f over its leading coefficient; 0 stays 0.
Poly monic(Field field, PolyView f);
Poly derivative(Field field, PolyView f);
/// From the derivative of f and the resultant of the two. 0 for a constant.
Word discriminant(Field field, PolyView f, PolyView slope, Word resultant);

Poly gcd(Field field, PolyView f, PolyView g);
/// The monic gcd d and the classical cofactors u and v, with d = u f + v g.
std::array<Poly, 3> xgcd(Field field, PolyView f, PolyView g);
Word resultant(Field field, PolyView f, PolyView g);

// The modulus m is not zero. The other operands may be of any degree.
Poly remainder(Field field, PolyView f, PolyView m);
Poly mulmod(Field field, PolyView f, PolyView g, PolyView m);
/// `exponent` holds a non-negative integer, lowest word first.
Poly powmod(Field field, PolyView f, std::span<const Word> exponent, PolyView m);
std::optional<Poly> invmod(Field field, PolyView f, PolyView m);

/// A monic polynomial that is irreducible when f is, with the same order. Over GF(2) it is the smaller of
/// f and its reciprocal, since NTL's fast reduction by a sparse modulus wants the middle terms low.
Poly convenient_modulus(Field field, PolyView f);
bool irreducible(Field field, PolyView f);
/// Whether the norm of x generates the units of Z_p, as it does if f is primitive. f(0) is not 0.
bool norm_generates(Field field, PolyView f);
/// Whether x generates the group, for an irreducible f with f(0) != 0. It is `no` when
/// x^(value / d) = 1 for d a known prime or the unfactored part, and otherwise `yes` or `unknown`.
Verdict generates(Field field, PolyView f, const GroupOrder& group);
/// The order of x, for an irreducible f with f(0) != 0; nothing if it hangs on the unfactored part.
std::optional<mpz_class> order(Field field, PolyView f, const GroupOrder& group);
/// Likewise of a g that f does not divide.
std::optional<mpz_class> order(Field field, PolyView g, PolyView f, const GroupOrder& group);

}  // namespace polybatch::libraries
