// The reference path over Z_p: plain, and independent of the kernels and the libraries.
#pragma once
#include <array>
#include <optional>

#include "host/core/group_order.hpp"
#include "host/core/poly.hpp"
#include "polybatch/operations.hpp"

namespace polybatch::reference {

Poly add(Field field, PolyView f, PolyView g);
Poly mul(Field field, PolyView f, PolyView g);
/// Quotient and remainder. g is not zero.
std::array<Poly, 2> divmod(Field field, PolyView f, PolyView g);
Poly derivative(Field field, PolyView f);

Poly gcd(Field field, PolyView f, PolyView g);
Poly lcm(Field field, PolyView f, PolyView g);
/// The monic gcd d and the classical cofactors u and v, with d = u f + v g.
std::array<Poly, 3> xgcd(Field field, PolyView f, PolyView g);
/// The gcd of two or more operands, and then a cofactor for each.
std::vector<Poly> xgcd(Field field, std::span<const PolyView> operands);
Word resultant(Field field, PolyView f, PolyView g);
Word discriminant(Field field, PolyView f);

// The modulus m is not zero. The other operands may be of any degree.
Poly mulmod(Field field, PolyView f, PolyView g, PolyView m);
/// `exponent` holds a non-negative integer, lowest word first.
Poly powmod(Field field, PolyView f, std::span<const Word> exponent, PolyView m);
std::optional<Poly> invmod(Field field, PolyView f, PolyView m);

bool irreducible(Field field, PolyView f);
/// For any f; `group` is that of its degree.
Verdict primitive(Field field, PolyView f, const GroupOrder& group);
/// The order of x, for an irreducible f with f(0) != 0; nothing if it hangs on the unfactored part.
std::optional<mpz_class> order(Field field, PolyView f, const GroupOrder& group);

/// The irreducible factors, ascending by value.
Factorisation factor(Field field, PolyView f);
/// One factor for each multiplicity, ascending by multiplicity.
Factorisation squarefree(Field field, PolyView f);

// Estimates of the seconds that the functions above take at degree n, for a Budget. A test that may end
// early counts at its full length.

/// A product of these degrees, or a division with a quotient and a divisor of them.
double product_seconds(Field field, std::int64_t m, std::int64_t n);
/// A gcd or a resultant. With cofactors it is three times as much.
double euclid_seconds(Field field, std::int64_t n);
double powmod_seconds(Field field, std::int64_t n, double exponent_bits);
double irreducible_seconds(Field field, std::int64_t n);
/// primitive() or order(), where the group order has this many primes.
double primitive_seconds(Field field, std::int64_t n, std::size_t primes);
double factor_seconds(Field field, std::int64_t n);

}  // namespace polybatch::reference
