// Each function settles zeros and constants, on which the libraries differ or abort, and hands on the rest.
#include "host/libraries/arithmetic.hpp"

#include "host/libraries/choice.hpp"
#include "host/libraries/quick_arithmetic.hpp"

namespace polybatch::libraries {
namespace {

std::size_t longer(PolyView f, PolyView g) { return std::max(f.size(), g.size()); }

}  // namespace

Poly add(Field field, PolyView f, PolyView g) {
  if (f.size() < g.size()) std::swap(f, g);
  Poly sum = to_poly(f);
  for (std::size_t i = 0; i < g.size(); ++i)
    sum[i] = field.binary() ? f[i] ^ g[i] : n_addmod(f[i], g[i], field.p());
  trim(sum);
  return sum;
}

Poly mul(Field field, PolyView f, PolyView g) {
  return with_ring(LibraryCall::product, field, longer(f, g),
                   [&](const auto& ring) { return ring.out(ring.mul(ring.in(f), ring.in(g))); });
}

std::array<Poly, 2> divmod(Field field, PolyView f, PolyView g) {
  return with_ring(LibraryCall::division, field, longer(f, g), [&](const auto& ring) {
    const auto [quotient, rest] = ring.divmod(ring.in(f), ring.in(g));
    return std::array{ring.out(quotient), ring.out(rest)};
  });
}

Word inverse_of_leading(Field field, PolyView f) {
  return field.binary() ? 1 : n_invmod(f.back(), field.p());
}

Poly monic(Field field, PolyView f) {
  Poly result = to_poly(f);
  if (!field.binary() && !f.empty() && f.back() != 1)
    _nmod_poly_make_monic(result.data(), f.data(), std::ssize(f), FlintRing(field).mod());
  return result;
}

Poly derivative(Field field, PolyView f) {
  Poly result = to_poly(f);
  if (field.binary()) {
    for (Word& word : result) word = word >> 1 & 0x5555555555555555;
  } else if (!f.empty()) {
    const nmod_t mod = FlintRing(field).mod();
    for (Word k = 1, factor = 1; k < f.size(); ++k, factor = nmod_add(factor, 1, mod))
      result[k - 1] = nmod_mul(f[k], factor, mod);
    result.pop_back();
  }
  trim(result);
  return result;
}

Word discriminant(Field field, PolyView f, PolyView slope, Word resultant) {
  if (resultant == 0 || field.binary()) return resultant;
  // The formula counts f' as having degree n - 1, so each degree that it lacks adds a factor lc(f).
  const nmod_t mod = FlintRing(field).mod();
  const Word n = f.size() - 1;
  const Word scale =
      nmod_mul(nmod_pow_ui(f.back(), n - slope.size(), mod), inverse_of_leading(field, f), mod);
  return nmod_mul(resultant, n % 4 < 2 ? scale : nmod_neg(scale, mod), mod);
}

Poly gcd(Field field, PolyView f, PolyView g) { return to_poly(QuickArithmetic(field).gcd(f, g)); }

std::array<Poly, 3> xgcd(Field field, PolyView f, PolyView g) {
  QuickArithmetic quick(field);
  const auto [d, u, v] = quick.xgcd(f, g);
  return {to_poly(d), to_poly(u), to_poly(v)};
}

Word resultant(Field field, PolyView f, PolyView g) { return QuickArithmetic(field).resultant(f, g); }

Poly remainder(Field field, PolyView f, PolyView m) {
  if (degree(field, f) < degree(field, m)) return to_poly(f);
  return with_ring(LibraryCall::division, field, f.size(),
                   [&](const auto& ring) { return ring.out(ring.remainder(ring.in(f), ring.in(m))); });
}

Poly mulmod(Field field, PolyView f, PolyView g, PolyView m) {
  return to_poly(QuickArithmetic(field).mulmod(f, g, m));
}

Poly powmod(Field field, PolyView f, std::span<const Word> exponent, PolyView m) {
  if (degree(field, m) == 0) return {};
  if (trimmed(exponent).empty()) return {1};
  const Poly base = remainder(field, f, m);
  if (base.empty()) return {};
  mpz_class e;
  mpz_import(e.get_mpz_t(), exponent.size(), -1, sizeof(Word), 0, 0, exponent.data());
  const Poly unit_free = monic(field, m);
  return with_ring(LibraryCall::power, field, m.size(), [&]<class Ring>(const Ring& ring) {
    const auto modulus = ring.in(unit_free);
    return ring.out(typename Ring::Residues(modulus).power(ring.in(base), e));
  });
}

std::optional<Poly> invmod(Field field, PolyView f, PolyView m) {
  auto [d, u, v] = xgcd(field, remainder(field, f, m), m);
  if (degree(field, d) != 0) return std::nullopt;
  return std::move(u);
}

}  // namespace polybatch::libraries
