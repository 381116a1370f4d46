// Irreducibility, by the test that suits the field and the degree.
#include <NTL/GF2XFactoring.h>
#include <NTL/lzz_pXFactoring.h>

#include "host/core/steps.hpp"
#include "host/libraries/arithmetic.hpp"
#include "host/libraries/choice.hpp"
// After flint_ring.hpp, which puts GMP first.
#include <flint/nmod_poly_factor.h>

namespace polybatch::libraries {
namespace {

constexpr std::size_t kLongTestWords = 768;  // from which a test may take most of a second

std::int64_t weight(PolyView binary) {
  std::int64_t terms = 0;
  for (const Word word : binary) terms += std::popcount(word);
  return terms;
}

/// Modulo a trinomial or pentanomial a square takes linear time and a product does not. So products only
/// look for small factors, as in Ben-Or's test, and Rabin's test decides with squares alone.
bool sparse_irreducible(const NTL::GF2X& f) {
  const long n = NTL::deg(f);
  const long small = std::min(n / 12, 1024L);
  const NTL::GF2XModulus modulus(f);
  const NTL::GF2X x(NTL::INIT_MONO, 1);
  NTL::GF2X power = x, product(NTL::INIT_MONO, 0);
  for (long d = 1; d < n; ++d) {
    NTL::SqrMod(power, power, modulus);
    const bool maximal_divisor = n % d == 0 && NTL::ProbPrime(n / d) != 0;
    if (d <= small || maximal_divisor) NTL::MulMod(product, product, power + x, modulus);
    const bool due = d == small || (d < small && d >= 4 && std::has_single_bit(static_cast<Word>(d)));
    if (due && NTL::IsOne(NTL::GCD(product, f)) == 0) return false;
  }
  return NTL::IsX(NTL::SqrMod(power, modulus)) != 0 && NTL::IsOne(NTL::GCD(product, f)) != 0;
}

bool binary_irreducible(PolyView f) {
  const std::int64_t terms = weight(f);
  if (terms % 2 == 0) return false;
  const NtlTurn turn;
  if (terms > 5 || f.size() <= 2) return NTL::IterIrredTest(NtlBinaryRing::in(f)) != 0;
  return sparse_irreducible(NtlBinaryRing::in(convenient_modulus(Field(), f)));
}

/// The first steps of Ben-Or's test, which dispose of most polynomials. f is monic, and p is odd.
bool has_small_factor(Field field, PolyView f, std::int64_t up_to_degree) {
  const Word p = field.p();
  Poly power{0, 1};
  for (std::int64_t d = 1; d <= up_to_degree; ++d) {
    power = powmod(field, power, {&p, 1}, f);
    if (gcd(field, add(field, power, Poly{0, p - 1}), f).size() != 1) return true;
  }
  return false;
}

/// Each library's test where it was measured to be the fastest, on random and on irreducible input.
bool odd_irreducible(Field field, PolyView f) {
  const std::int64_t n = degree(field, f);
  const auto bits = static_cast<std::int64_t>(std::bit_width(field.p()));
  if (n >= (bits <= 16 ? 12 : 48) &&
      has_small_factor(field, f, std::min<std::int64_t>(1 + n / (bits <= 16 ? 48 : 96), 64)))
    return false;
  if (NtlPrimeRing::covers(field, f.size()) &&
      ((bits > 24 && n < 48) || routing::ntl_is_faster(LibraryCall::power, field.p(), f.size()))) {
    const NtlPrimeRing ring(field);
    const NTL::zz_pX poly = NtlPrimeRing::in(f);
    return (n < 48 ? NTL::IterIrredTest(poly) : NTL::DetIrredTest(poly)) != 0;
  }
  return nmod_poly_is_irreducible(FlintRing(field).in(f).get()) != 0;
}

}  // namespace

bool irreducible(Field field, PolyView f) {
  const std::int64_t n = degree(field, f);
  if (n <= 1) return n == 1;
  if (coefficient(field, f, 0) == 0) return false;
  if (f.size() >= kLongTestWords) report_step("testing irreducibility");
  if (field.binary()) return binary_irreducible(f);
  return odd_irreducible(field, monic(field, f));
}

Poly convenient_modulus(Field field, PolyView f) {
  if (!field.binary()) return monic(field, f);
  Poly reversed = reciprocal(field, f);
  return compare(reversed, f) < 0 ? std::move(reversed) : to_poly(f);
}

}  // namespace polybatch::libraries
