#include "bench/ntl_rabin.hpp"

#include <random>

#include "host/core/random.hpp"
#include "host/libraries/ntl_ring.hpp"
#include "host/pipeline/stopwatch.hpp"

namespace polybatch::bench {

using Binary = libraries::NtlBinaryRing;

Poly mersenne_twister_polynomial() {
  constexpr long kDegree = 19937;
  std::mt19937 twister;
  NTL::vec_GF2 bits;
  while (bits.length() < 2 * kDegree) bits.append(NTL::GF2(static_cast<long>(twister() & 1)));
  return Binary::out(NTL::MinPolySeq(bits, kDegree));
}

Poly dense_irreducible(PolyView f) {
  const NTL::GF2X element = Binary::in(Random(1).poly(Field(), degree(Field(), f) - 1));
  return Binary::out(NTL::IrredPolyMod(element, NTL::GF2XModulus(Binary::in(f))));
}

std::function<bool()> ntl_rabin(PolyView f) {
  const NTL::GF2X m = Binary::in(f);
  const long n = deg(m);
  const NTL::GF2XModulus prepared(m);
  NTL::GF2X trial = Binary::in(Random(1).poly(Field(), n - 1));
  Stopwatch watch;
  for (int i = 0; i < 256; ++i) SqrMod(trial, trial, prepared);
  const double square = watch.lap() / 256;
  CompMod(trial, trial, trial, prepared);
  const double composition = watch.lap();
  int doublings = 0;
  while (static_cast<double>(n >> (doublings + 1)) * square > composition) ++doublings;

  return [m, n, doublings] {
    const NTL::GF2XModulus modulus(m);
    NTL::GF2X power(NTL::INIT_MONO, 1);
    for (long i = n >> doublings; i > 0; --i) SqrMod(power, power, modulus);
    for (int bit = doublings - 1; bit >= 0; --bit) {
      CompMod(power, power, power, modulus);
      if ((n >> bit & 1) != 0) SqrMod(power, power, modulus);
    }
    return IsX(power) != 0;
  };
}

}  // namespace polybatch::bench
