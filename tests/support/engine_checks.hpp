// One body of checks for every device: an engine's results against NTL and FLINT, on planted inputs.
#pragma once
#include "host/engine/engine.hpp"

namespace polybatch::testing {

inline Poly monomial(Field field, int n) {
  Poly f;
  set_coefficient(field, f, n, 1);
  return f;
}

/// gcd, xgcd, invmod and resultant on `count` pairs of degree up to n: generic ones, zeros, constants,
/// unequal degrees, common factors, divisors, sparse ones, and long quotients.
void check_euclid(Engine& engine, Field field, int n, std::size_t count);

/// mulmod and powmod with moduli of degree n, and operands both shorter and longer.
void check_modular(Engine& engine, Field field, int n, std::size_t count);

/// irreducible, primitive and order at degree n, on random and sparse polynomials, irreducible ones, and
/// products of those that only Rabin's gcds can tell from irreducible.
void check_properties(Engine& engine, Field field, int n, std::size_t count);

/// lfsr on sequences of n terms, and for an odd n a few of one more: of every complexity, constant ones, and
/// impulses.
void check_recurrences(Engine& engine, Field field, int n, std::size_t count);

/// Both kinds of scan on `count` polynomials from `first`.
void check_scan(Engine& engine, Field field, const Poly& first, Word count);

/// The generator over Z_p on `count` blocks from `first`. Checkpoints store block numbers, so its order must
/// never change: by ascending k, the minimal polynomial of alpha^k, for each k that is less than its
/// rotations and, for the primitive ones, coprime to p^n - 1. Returns how many there were.
std::size_t check_odd_generator(Engine& engine, Field field, int n, bool primitive, Word first, Word count);

}  // namespace polybatch::testing
