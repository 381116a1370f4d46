// NTL's method draws random projections, and goes on until it has proved its result. FLINT has none.
#include <NTL/ZZ_pX.h>

#include "host/libraries/arithmetic.hpp"
#include "host/libraries/choice.hpp"
#include "host/libraries/linear.hpp"

namespace polybatch::libraries {
namespace {

/// On NTL's integers of any size, for what NtlPrimeRing does not cover.
Poly minpoly_on_integers(Field field, PolyView g, PolyView f) {
  const NtlTurn turn;
  const NTL::ZZ_pPush scope(NTL::conv<NTL::ZZ>(field.p()));
  const auto in = [](PolyView h) {
    NTL::ZZ_pX result;
    for (long k = std::ssize(h); k-- > 0;)
      NTL::SetCoeff(result, k, NTL::conv<NTL::ZZ_p>(NTL::conv<NTL::ZZ>(h[k])));
    return result;
  };
  const NTL::ZZ_pX m = NTL::MinPolyMod(in(g), NTL::ZZ_pXModulus(in(f)));
  Poly result(m.rep.length());
  std::ranges::transform(m.rep, result.begin(),
                         [](const NTL::ZZ_p& c) { return NTL::conv<Word>(NTL::rep(c)); });
  return result;
}

}  // namespace

Poly minpoly(Field field, PolyView g, PolyView f) {
  if (degree(field, f) == 0) return {1};
  const Poly base = remainder(field, g, f), modulus = monic(field, f);
  if (!field.binary() && !NtlPrimeRing::covers(field, f.size()))
    return minpoly_on_integers(field, base, modulus);
  return with_ntl_ring(
      field, [&](const auto& ring) { return ring.out(NTL::MinPolyMod(ring.in(base), ring.in(modulus))); });
}

}  // namespace polybatch::libraries
