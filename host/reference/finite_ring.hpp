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
  using typename Base::Dense, typename Base::Element, typename Base::Modulus;

  Word p() const { return this->field.characteristic(); }

  static Dense unpack(PolyView f) { return Dense{to_poly(f)}; }
  static Poly pack(Dense f) {
    if constexpr (std::is_same_v<Dense, Bits>) {
      return std::move(f.words);
    } else {
      return f;
    }
  }

  Dense mulmod(const Dense& f, const Dense& g, const Dense& m) const { return remainder(mul(f, g), m); }

  Dense powmod(const Dense& f, const mpz_class& e, const Dense& m) const {
    Modulus modulus(*this, m);
    Dense base = e == 0 ? one() : f, result;
    modulus.multiply(base, one());
    raise(result, base, e, modulus);
    return result;
  }

  /// x^(p^d) - x is the product of the monic irreducibles whose degree divides d. Ben-Or's test tries each d
  /// up to n / 2. Over GF(2) a gcd costs many squarings, so past the small d, where most f fail, Rabin's test
  /// decides: f divides x^(p^n) - x, and shares nothing with x^(p^d) - x for the other divisors d of n.
  bool irreducible(const Dense& f) const {
    const std::int64_t n = degree(f);
    if (n < 2) return n == 1;
    const bool rabin = p() == 2;
    Modulus modulus(*this, f);
    Dense conjugate = x();
    for (std::int64_t d = 1; d <= (rabin ? n : n / 2); ++d) {
      frobenius(conjugate, modulus);
      const bool due = !rabin || 8 * d * d <= n || (d < n && n % d == 0);
      if (due && degree(gcd(sub(conjugate, x()), f)) > 0) return false;
    }
    return !rabin || conjugate == x();
  }

  /// The irreducible factors of a monic squarefree f, found degree by degree.
  std::vector<Dense> irreducible_factors(Dense f) const {
    std::vector<Dense> factors;
    std::mt19937_64 random;
    Modulus modulus(*this, f);
    Dense conjugate = x();
    for (std::int64_t d = 1; 2 * d <= degree(f); ++d) {
      frobenius(conjugate, modulus);
      const Dense part = gcd(sub(conjugate, x()), f);
      if (degree(part) == 0) continue;
      split(part, d, random, factors);
      f = quotient(f, part);
      modulus = Modulus(*this, f);
    }
    if (degree(f) > 0) factors.push_back(f);
    return factors;
  }

  /// The order of g modulo an irreducible f that does not divide it, unless it hangs on the unfactored part.
  std::optional<mpz_class> order(const Dense& f, const GroupOrder& group, const Dense& g = x()) const {
    Modulus modulus(*this, f);
    mpz_class e = group.value / group.unfactored;
    if (!is_period(e, modulus, g)) return std::nullopt;
    for (const mpz_class& q : group.primes)
      while (e % q == 0 && is_period(e / q, modulus, g)) e /= q;
    return e;
  }

  Verdict primitive(const Dense& f, const GroupOrder& group) const {
    if (!irreducible(f) || Base::coefficient(f, 0) == 0) return Verdict::no;
    Modulus modulus(*this, f);
    for (const mpz_class& q : group.primes)
      if (is_period(group.value / q, modulus)) return Verdict::no;
    if (group.complete()) return Verdict::yes;
    return is_period(group.value / group.unfactored, modulus) ? Verdict::no : Verdict::unknown;
  }

 private:
  /// Square and multiply, from the top bit of e down. For e < 2 the result is the base.
  static void raise(Dense& result, const Dense& base, const mpz_class& e, Modulus& modulus) {
    result = base;
    for (std::size_t bit = mpz_sizeinbase(e.get_mpz_t(), 2) - 1; bit-- > 0;) {
      modulus.square(result);
      if ((mpz_getlimbn(e.get_mpz_t(), bit / 64) >> bit % 64 & 1) != 0) modulus.multiply(result, base);
    }
  }

  /// f = f^p.
  void frobenius(Dense& f, Modulus& modulus) const {
    if (p() == 2) return modulus.square(f);
    raise(f, Dense(f), p(), modulus);
  }

  /// Whether base^e = 1, for e > 0.
  static bool is_period(const mpz_class& e, Modulus& modulus, Dense base = x()) {
    Dense power;
    modulus.multiply(base, one());
    raise(power, base, e, modulus);
    return power == one();
  }

  /// Cantor and Zassenhaus: splits a product of distinct irreducibles of degree d.
  void split(const Dense& f, std::int64_t d, std::mt19937_64& random, std::vector<Dense>& factors) const {
    if (degree(f) == d) factors.push_back(f);
    if (degree(f) <= d) return;
    Dense divisor;
    while (degree(divisor) < 1 || divisor == f) {
      std::vector<Element> a(degree(f));
      for (auto& c : a) c = this->field.from(random());
      divisor = gcd(zero_for_half(Base::from_coefficients(a), d, f), f);
    }
    split(divisor, d, random, factors);
    split(quotient(f, divisor), d, random, factors);
  }

  /// Vanishes for about half of the a in GF(p^d): the trace when p = 2, and otherwise a^((p^d - 1) / 2) - 1.
  Dense zero_for_half(const Dense& a, std::int64_t d, const Dense& f) const {
    if (p() == 2) {
      Modulus modulus(*this, f);
      Dense trace = a;
      for (std::int64_t k = 1; k < d; ++k) {
        modulus.square(trace);
        trace = this->add(trace, a);
      }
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
  return function(FiniteRing<PrimeField>{{{{field.p()}}}});
}

}  // namespace polybatch::reference
