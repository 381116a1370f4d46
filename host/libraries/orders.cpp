// The order of a unit g of the field that an irreducible polynomial of degree n defines. Every question is
// whether g^((p^n - 1) / d) = 1, and at a high degree most have a quicker answer than that power.
#include <cmath>

#include "host/core/elements.hpp"
#include "host/core/steps.hpp"
#include "host/libraries/arithmetic.hpp"
#include "host/libraries/choice.hpp"
#include "host/libraries/integers.hpp"

namespace polybatch::libraries {
namespace {

// From this many words of the modulus times bits of the exponent, a power reports its progress.
constexpr std::size_t kLongPower = 1 << 22;
constexpr std::string_view kPowerStep = "testing the order";

std::size_t bits_of(const mpz_class& n) { return mpz_sizeinbase(n.get_mpz_t(), 2); }

/// g^((p^n - 1) / (p - 1)), which lies in Z_p, for an odd p and a monic f.
Word norm_of(Field field, PolyView g, PolyView f) {
  if (!std::ranges::equal(g, poly_x(field))) return resultant(field, f, g);
  return degree(field, f) % 2 == 0 ? f[0] : field.p() - f[0];
}

Word scalar_power(Field field, Word base, Word exponent) {
  return n_powmod2_ui_preinv(base, exponent, field.p(), n_preinvert_limb(field.p()));
}

template <class Ring>
class UnitPowers {
  using Element = typename Ring::Element;

 public:
  /// g is reduced and f is monic. All the arguments must outlive this object.
  UnitPowers(const Ring& ring, Field field, PolyView g, PolyView f, const mpz_class& units)
      : ring_(ring), field_(field), g_(g), f_(f), units_(units), modulus_(ring.in(f)), residues_(modulus_) {}

  /// Whether g^((p^n - 1) / d) = 1.
  bool is_power(const mpz_class& d) const {
    const Word p = field_.p();
    if (!field_.binary() && d < p && (p - 1) % d.get_ui() == 0)
      return scalar_power(field_, norm_of(field_, g_, f_), (p - 1) / d.get_ui()) == 1;
    const mpz_class e = units_ / d;
    if (is_x_ && confines_to_subfield(e)) return false;
    if (frobenius_wins(d, e)) return is_one(by_frobenius(d));
    return is_one(is_long(e) ? bit_by_bit(e) : residues_.power(ring_.in(g_), e));
  }

 private:
  bool is_one(const Element& h) const { return ring_.out(h) == Poly{1}; }
  bool is_long(const mpz_class& e) const { return f_.size() * bits_of(e) >= kLongPower; }

  /// Whether an element whose order divides e lies in a proper subfield, as x does not.
  bool confines_to_subfield(const mpz_class& e) const {
    if (2 * bits_of(e) > bits_of(units_) + 1) return false;
    return std::ranges::any_of(prime_factors(n_), [&](Word r) {
      mpz_class size = field_.p();
      mpz_powm_ui(size.get_mpz_t(), size.get_mpz_t(), n_ / r, e.get_mpz_t());
      return (size - 1) % e == 0;
    });
  }

  /// By the products of each method. Over GF(2), squares are too cheap to beat.
  bool frobenius_wins(const mpz_class& d, const mpz_class& e) const {
    const auto composition = static_cast<std::size_t>(4 * std::sqrt(n_));
    const std::size_t level = 2 * composition + 4 * bits_of(d) + 3 * std::bit_width(field_.p());
    return !field_.binary() && std::bit_width(n_) * level < bits_of(e);
  }

  /// Doubles k and adds 1 to it, up to n, keeping y = g^floor(p^k / d), r = p^k mod d and X = x^(p^k).
  /// As floor(p^2k / d) = (p^k + r) floor(p^k / d) + floor(r^2 / d), and y^(p^k) = y(X), a doubling takes two
  /// compositions and two short powers.
  Element by_frobenius(const mpz_class& d) const {
    const Poly one{1}, x = poly_x(field_);
    const mpz_class p = field_.p();
    Element y = ring_.in(one), conjugate = ring_.in(x);
    mpz_class r = 1;
    const auto raise = [&](const mpz_class& e) {
      const mpz_class carry = r * e / d;
      r = r * e % d;
      return residues_.multiply(residues_.power(y, e), residues_.power(ring_.in(g_), carry));
    };
    const std::size_t levels = std::bit_width(n_);
    for (std::size_t bit = levels; bit-- > 0;) {
      if (is_long(units_)) report_step(kPowerStep, levels - 1 - bit, levels);
      if (bit + 1 < levels) {
        y = residues_.multiply(residues_.compose(y, conjugate), raise(mpz_class(r)));
        if (bit > 0) conjugate = residues_.compose(conjugate, conjugate);
      }
      if ((n_ >> bit & 1) != 0) y = raise(p), conjugate = residues_.power(conjugate, p);
    }
    return y;
  }

  Element bit_by_bit(const mpz_class& e) const {
    const Element base = ring_.in(g_);
    Element power = ring_.in(g_);
    for (std::size_t bits = bits_of(e), bit = bits - 1; bit-- > 0;) {
      if (bit % 64 == 0) report_step(kPowerStep, bits - bit, bits);
      power = residues_.multiply(power, power);
      if (mpz_tstbit(e.get_mpz_t(), bit) != 0) power = residues_.multiply(power, base);
    }
    return power;
  }

  const Ring& ring_;
  Field field_;
  PolyView g_, f_;
  const mpz_class& units_;
  Word n_ = degree(field_, f_);
  bool is_x_ = std::ranges::equal(g_, poly_x(field_));
  Element modulus_;
  typename Ring::Residues residues_;
};

/// Calls `function` with the UnitPowers of g modulo f.
template <class Function>
auto with_unit_powers(Field field, PolyView g, PolyView f, const GroupOrder& group, Function function) {
  const Poly m = std::ranges::equal(g, poly_x(field)) ? convenient_modulus(field, f) : monic(field, f);
  const Poly base = remainder(field, g, m);
  return with_ring(LibraryCall::power, field, m.size(),
                   [&](const auto& ring) { return function(UnitPowers(ring, field, base, m, group.value)); });
}

}  // namespace

bool norm_generates(Field field, PolyView f) {
  if (field.binary()) return true;
  const Word norm = norm_of(field, poly_x(field), monic(field, f)), units = field.p() - 1;
  return std::ranges::none_of(prime_factors(units),
                              [&](Word q) { return scalar_power(field, norm, units / q) == 1; });
}

Verdict generates(Field field, PolyView f, const GroupOrder& group) {
  return with_unit_powers(field, poly_x(field), f, group, [&](const auto& powers) {
    for (const mpz_class& q : group.primes)
      if (powers.is_power(q)) return Verdict::no;
    if (group.complete()) return Verdict::yes;
    return powers.is_power(group.unfactored) ? Verdict::no : Verdict::unknown;
  });
}

std::optional<mpz_class> order(Field field, PolyView f, const GroupOrder& group) {
  return order(field, poly_x(field), f, group);
}

std::optional<mpz_class> order(Field field, PolyView g, PolyView f, const GroupOrder& group) {
  return with_unit_powers(field, g, f, group, [&](const auto& powers) -> std::optional<mpz_class> {
    if (!group.complete() && !powers.is_power(group.unfactored)) return std::nullopt;
    mpz_class e = group.value / group.unfactored;
    for (const mpz_class& q : group.primes)
      for (mpz_class d = group.unfactored * q; e % q == 0 && powers.is_power(d); d *= q) e /= q;
    return e;
  });
}

}  // namespace polybatch::libraries
