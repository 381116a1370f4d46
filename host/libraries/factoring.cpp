#include "host/libraries/factoring.hpp"

#include <NTL/GF2XFactoring.h>
#include <NTL/lzz_pXFactoring.h>

#include <map>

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
  for (long i = 0; i < list.num; ++i)
    factors.push_back({monic(field, FlintRing::out(list.p + i)), list.exp[i]});
  return factors;
}

Word leading(Field field, PolyView f) { return f.empty() ? 0 : field.binary() ? 1 : f.back(); }

std::vector<Factor> irreducible_factors(Field field, PolyView f) {
  if (field.binary()) return from_ntl(NtlBinaryRing(), NTL::CanZass(NtlBinaryRing::in(f)));
  const bool on_ntl = field.p() >> 24 != 0 || ntl_is_faster(Task::power, field, f.size());
  if (!on_ntl || !NtlPrimeRing::covers(field, f.size())) return from_flint(field, f, nmod_poly_factor);
  const NtlPrimeRing ring(field);
  return from_ntl(ring, NTL::CanZass(NtlPrimeRing::in(monic(field, f))));
}

/// f / (x + 1) over GF(2) is the running xor of f's coefficients, when f has an even number of terms.
bool divide_by_x_plus_1(Poly& f) {
  Word carry = 0;
  for (Word& word : f) {
    for (int shift = 1; shift < 64; shift *= 2) word ^= word << shift;
    word ^= carry;
    carry = 0 - (word >> 63);
  }
  trim(f);
  return carry == 0;
}

}  // namespace

Factorisation factor(Field field, PolyView f) {
  Factorisation result{leading(field, f), {}};
  if (degree(field, f) > 0) result.factors = irreducible_factors(field, f);
  std::ranges::sort(result.factors,
                    [](const Factor& a, const Factor& b) { return compare(a.poly, b.poly) < 0; });
  return result;
}

Factorisation squarefree(Field field, PolyView f) {
  Factorisation result{leading(field, f), {}};
  if (degree(field, f) <= 0) return result;
  // The libraries promise neither an order nor one factor for each multiplicity.
  std::map<std::int64_t, Poly> parts;
  for (const Factor& part : field.binary()
                                ? from_ntl(NtlBinaryRing(), NTL::SquareFreeDecomp(NtlBinaryRing::in(f)))
                                : from_flint(field, f, nmod_poly_factor_squarefree)) {
    Poly& product = parts[part.multiplicity];
    product = product.empty() ? part.poly : mul(field, product, part.poly);
  }
  for (auto& [multiplicity, product] : parts) result.factors.push_back({std::move(product), multiplicity});
  return result;
}

std::vector<Factor> linear_factors(Field field, PolyView f) {
  if (!field.binary())
    return from_flint(field, f, [](auto* list, const auto* poly) { nmod_poly_roots(list, poly, 1); });
  std::vector<Factor> factors{{{0b10}, 0}, {{0b11}, 0}};
  while (coefficient(field, f, factors[0].multiplicity) == 0) ++factors[0].multiplicity;
  for (Poly rest = to_poly(f); divide_by_x_plus_1(rest);) ++factors[1].multiplicity;
  std::erase_if(factors, [](const Factor& linear) { return linear.multiplicity == 0; });
  return factors;
}

}  // namespace polybatch::libraries
