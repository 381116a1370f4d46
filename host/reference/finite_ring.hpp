// The textbook algorithms that need a finite field: powers, irreducibility, factoring and orders.
#pragma once
#include <optional>
#include <random>

#include "host/core/group_order.hpp"
#include "host/core/poly.hpp"
#include "host/reference/fields.hpp"
#include "host/reference/ring.hpp"

namespace polybatch::reference {

template <class Coefficients>
struct FiniteRing : Ring<Coefficients> {
  using Base = Ring<Coefficients>;
  using Base::degree, Base::one, Base::x, Base::sub, Base::mul, Base::quotient, Base::remainder, Base::gcd;
  using typename Base::Dense;

  Word p() const { return this->field.characteristic(); }

  Dense unpack(PolyView f) const {
    if (p() != 2) return Dense(f.begin(), f.end());
    Dense result(64 * f.size());
    for (std::size_t k = 0; k < result.size(); ++k) result[k] = f[k / 64] >> (k % 64) & 1;
    return Base::trimmed(std::move(result));
  }
  Poly pack(const Dense& f) const {
    if (p() != 2) return Poly(f.begin(), f.end());
    Poly result((f.size() + 63) / 64);
    for (std::size_t k = 0; k < f.size(); ++k) result[k / 64] |= Word{f[k]} << (k % 64);
    return result;
  }

  Dense mulmod(const Dense& f, const Dense& g, const Dense& m) const { return remainder(mul(f, g), m); }

  Dense powmod(const Dense& f, const mpz_class& e, const Dense& m) const {
    const Dense base = remainder(f, m);
    Dense result = remainder(one(), m);
    for (std::size_t bit = mpz_sizeinbase(e.get_mpz_t(), 2); bit-- > 0;) {
      result = mulmod(result, result, m);
      if (mpz_tstbit(e.get_mpz_t(), bit) != 0) result = mulmod(base, result, m);
    }
    return result;
  }

  /// x^(p^d) - x is the product of the monic irreducibles whose degree divides d (Ben-Or's test).
  bool irreducible(const Dense& f) const {
    Dense power = x();
    for (std::int64_t d = 1; 2 * d <= degree(f); ++d) {
      power = powmod(power, p(), f);
      if (gcd(sub(power, x()), f) != one()) return false;
    }
    return degree(f) > 0;
  }

  /// The irreducible factors of a monic squarefree f, found degree by degree.
  std::vector<Dense> irreducible_factors(Dense f) const {
    std::vector<Dense> factors;
    std::mt19937_64 random;
    Dense power = x();
    for (std::int64_t d = 1; 2 * d <= degree(f); ++d) {
      power = powmod(power, p(), f);
      const Dense part = gcd(sub(power, x()), f);
      split(part, d, random, factors);
      f = quotient(f, part);
    }
    if (degree(f) > 0) factors.push_back(f);
    return factors;
  }

  /// The order of x modulo an irreducible f with f(0) != 0, unless it hangs on the unfactored part.
  std::optional<mpz_class> order(const Dense& f, const GroupOrder& group) const {
    mpz_class e = group.value / group.unfactored;
    if (powmod(x(), e, f) != one()) return std::nullopt;
    for (const mpz_class& q : group.primes)
      while (e % q == 0 && powmod(x(), e / q, f) == one()) e /= q;
    return e;
  }

  Verdict primitive(const Dense& f, const GroupOrder& group) const {
    if (!irreducible(f) || f[0] == 0) return Verdict::no;
    for (const mpz_class& q : group.primes)
      if (powmod(x(), group.value / q, f) == one()) return Verdict::no;
    if (group.complete()) return Verdict::yes;
    return powmod(x(), group.value / group.unfactored, f) == one() ? Verdict::no : Verdict::unknown;
  }

 private:
  /// Cantor and Zassenhaus: splits a product of distinct irreducibles of degree d.
  void split(const Dense& f, std::int64_t d, std::mt19937_64& random, std::vector<Dense>& factors) const {
    if (degree(f) == d) factors.push_back(f);
    if (degree(f) <= d) return;
    Dense divisor;
    while (degree(divisor) < 1 || divisor == f) {
      Dense a(f.size() - 1);
      for (auto& c : a) c = this->field.from(random());
      divisor = gcd(zero_for_half(Base::trimmed(a), d, f), f);
    }
    split(divisor, d, random, factors);
    split(quotient(f, divisor), d, random, factors);
  }

  /// Vanishes for about half of the a in GF(p^d): the trace when p = 2, and otherwise a^((p^d - 1) / 2) - 1.
  Dense zero_for_half(const Dense& a, std::int64_t d, const Dense& f) const {
    if (p() == 2) {
      Dense trace = a;
      for (std::int64_t k = 1; k < d; ++k) trace = this->add(mulmod(trace, trace, f), a);
      return trace;
    }
    mpz_class size;
    mpz_ui_pow_ui(size.get_mpz_t(), p(), d);
    return sub(powmod(a, size / 2, f), one());
  }
};

/// Calls `function` with the ring of polynomials over this field.
template <class Function>
auto with_ring(Field field, Function function) {
  if (field.binary()) return function(FiniteRing<BinaryField>{});
  return function(FiniteRing<PrimeField>{{{field.p()}}});
}

}  // namespace polybatch::reference
