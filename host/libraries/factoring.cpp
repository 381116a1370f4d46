#include "host/libraries/factoring.hpp"

#include <NTL/GF2XFactoring.h>
#include <NTL/lzz_pXFactoring.h>

#include "host/libraries/arithmetic.hpp"
#include "host/libraries/choice.hpp"
// After flint_ring.hpp, which puts GMP first.
#include <flint/nmod_poly_factor.h>

namespace polybatch::libraries {
namespace {

template <class Ring, class Pairs>
std::vector<Factor> from_ntl(const Ring& ring, const Pairs& pairs) {
  std::vector<Factor> factors;
  for (const auto& pair : pairs) factors.push_back({ring.out(pair.a), pair.b});
  return factors;
}

/// Runs a FLINT function that fills a list of factors of f.
template <class Function>
std::vector<Factor> from_flint(Field field, PolyView f, Function function) {
  struct List : nmod_poly_factor_struct {
    List() { nmod_poly_factor_init(this); }
    ~List() { nmod_poly_factor_clear(this); }
  } list;
  function(&list, FlintRing(field).in(f).get());
  std::vector<Factor> factors;
  factors.reserve(list.num);
  for (long i = 0; i < list.num; ++i)
    factors.push_back({monic(field, FlintRing::out(list.p + i)), list.exp[i]});
  return factors;
}

Word leading(Field field, PolyView f) { return f.empty() ? 0 : field.binary() ? 1 : f.back(); }

std::vector<Factor> irreducible_factors(Field field, PolyView f) {
  if (field.binary()) {
    const NtlBinaryRing ring;
    return from_ntl(ring, NTL::CanZass(NtlBinaryRing::in(f)));
  }
  const bool on_ntl = field.p() >> 24 != 0 || routing::ntl_is_faster(LibraryCall::power, field.p(), f.size());
  if (!on_ntl || !NtlPrimeRing::covers(field, f.size())) return from_flint(field, f, nmod_poly_factor);
  const NtlPrimeRing ring(field);
  return from_ntl(ring, NTL::CanZass(NtlPrimeRing::in(monic(field, f))));
}

std::vector<Factor> odd_linear_factors(Field field, PolyView f) {
  return from_flint(field, f, [](auto* list, const auto* poly) { nmod_poly_roots(list, poly, 1); });
}

/// Gives `find` a large f as its squarefree parts, since the libraries are slow on high multiplicities.
std::vector<Factor> part_by_part(Field field, PolyView f, std::vector<Factor> (*find)(Field, PolyView)) {
  if (degree(field, f) <= 256) return find(field, f);
  std::vector<Factor> factors;
  for (const Factor& part : squarefree(field, f).factors)
    for (Factor& factor : find(field, part.poly))
      factors.push_back({std::move(factor.poly), part.multiplicity});
  return factors;
}

/// f(x + 1) over GF(2). By Lucas's theorem, its coefficient k sums those of f whose index has every bit of k.
Poly shifted_by_one(Poly f) {
  Word low_halves = ~Word{0};
  for (int bit = 32; bit > 0; bit /= 2) {
    low_halves ^= low_halves << bit;
    for (Word& word : f) word ^= word >> bit & low_halves;
  }
  for (std::size_t bit = 1; bit < f.size(); bit *= 2)
    for (std::size_t i = bit; i < f.size(); i = (i + 1) | bit) f[i - bit] ^= f[i];
  return f;
}

/// The exponent of the lowest term of f != 0, over GF(2).
std::int64_t valuation(PolyView f) {
  const auto first = std::ranges::find_if(f, [](Word word) { return word != 0; });
  return 64 * (first - f.begin()) + std::countr_zero(*first);
}

}  // namespace

Factorisation factor(Field field, PolyView f) {
  Factorisation result{leading(field, f), {}};
  if (degree(field, f) > 0) result.factors = part_by_part(field, f, irreducible_factors);
  result.sort_by_value();
  return result;
}

std::vector<Factor> linear_factors(Field field, PolyView f) {
  if (!field.binary()) return part_by_part(field, f, odd_linear_factors);
  std::vector<Factor> factors{{{0b10}, valuation(f)}, {{0b11}, valuation(shifted_by_one(to_poly(f)))}};
  std::erase_if(factors, [](const Factor& linear) { return linear.multiplicity == 0; });
  return factors;
}

}  // namespace polybatch::libraries
