// The tests of irreducibility and primitivity, over any ring of residues modulo each lane's polynomial.
// CoefficientRing shows what a ring provides.
#pragma once
#include "kernels/jobs.hpp"

namespace polybatch::kernels {

/// r = x^e, for an exponent of `length` bits that all lanes share.
template <class Ring>
POLYBATCH_FUNCTION void power_of_x(Ring& ring, typename Ring::Residue& r, const u64* e, int length) {
  int start = 0;  // the leading bits are free while the power needs no reduction
  for (; length > 0 && 2 * start + bit_of(e, length - 1) < ring.degree(); --length)
    start = 2 * start + bit_of(e, length - 1);
  ring.set_monomial(r, start);
  while (length-- > 0) ring.square(r, bit_of(e, length));
}

template <class Ring>
POLYBATCH_FUNCTION typename Ring::Mask power_trial(Ring& ring, const Trial& trial) {
  auto power = ring.residue(), one = ring.residue();
  power_of_x(ring, power, trial.bits, trial.length);
  ring.set_monomial(one, 0);
  return ring.differ(power, one);
}

/// x^(p^i) - x is the product of the irreducibles whose degree divides i. One gcd serves every i, on the
/// product of those differences.
template <class Ring>
POLYBATCH_FUNCTION typename Ring::Mask frobenius_trial(Ring& ring, const Trial& trial) {
  using Mask = typename Ring::Mask;
  auto power = ring.residue(), product = ring.residue(), term = ring.residue();
  const u64 p = ring.p();
  power_of_x(ring, power, &p, bit_length(p));
  if (trial.length > 2) ring.prepare_frobenius(power);

  bool collected = false;
  for (int i = 1; i < trial.length; ++i) {
    if (i > 1) ring.frobenius(power);
    if (!bit_of(trial.bits, i)) continue;
    ring.set_monomial(term, 1);
    ring.subtract(term, power);
    if (collected) {
      ring.multiply(product, term);
    } else {
      ring.copy(product, term);
    }
    collected = true;
  }

  Mask passed = ~Mask{};
  if (trial.kind == Trial::rabin) {
    ring.set_monomial(term, 1);
    passed = ~ring.differ(power, term);
  }
  return collected && ring.any(passed) ? passed & ring.coprime(product) : passed;
}

/// With y the norm of x to the subfield of degree 2h, the power that tests the prime 2^h + 1 is y^(2^h) / y,
/// and the next norm is y^(2^h) y. So one chain of squares tests all these primes.
template <class Ring>
POLYBATCH_FUNCTION typename Ring::Mask norms_trial(Ring& ring, const Trial& trial) {
  auto norm = ring.residue(), conjugate = ring.residue();
  power_of_x(ring, norm, trial.bits, trial.length);
  auto passed = ~typename Ring::Mask{};
  for (int half = norm_degree(ring.degree()) / 2; half > 0; half /= 2) {
    ring.copy(conjugate, norm);
    for (int i = 0; i < half; ++i) ring.square(conjugate, false);
    passed &= ring.differ(conjugate, norm);
    if (half > 1) ring.multiply(norm, conjugate);
  }
  return passed;
}

/// Any trial but a power.
template <bool kBinary, class Ring>
POLYBATCH_FUNCTION typename Ring::Mask product_trial(Ring& ring, const Trial& trial) {
  if constexpr (kBinary) {
    if (trial.kind == Trial::norms) return norms_trial(ring, trial);
  }
  return frobenius_trial(ring, trial);
}

template <bool kBinary, class Ring>
POLYBATCH_FUNCTION typename Ring::Mask run_trial(Ring& ring, const Trial& trial) {
  return trial.kind == Trial::power ? power_trial(ring, trial) : product_trial<kBinary>(ring, trial);
}

/// r = base^e, where bit(i) gives the lanes whose exponent has bit i. Two bits share a product, since
/// choosing among four residues costs little beside it.
template <class Ring, class ExponentBit>
POLYBATCH_FUNCTION void power(Ring& ring, typename Ring::Residue& r, const typename Ring::Residue& base,
                              int length, ExponentBit bit) {
  auto second = ring.residue(), third = ring.residue(), factor = ring.residue();
  ring.copy(second, base);
  ring.square(second, false);
  ring.copy(third, second);
  ring.multiply(third, base);
  ring.set_monomial(r, 0);
  for (int i = round_up(length, 2) - 2; i >= 0; i -= 2) {
    const typename Ring::Mask low = bit(i), high = i + 1 < length ? bit(i + 1) : typename Ring::Mask{};
    ring.set_monomial(factor, 0);
    ring.copy_where(low, factor, base);
    ring.copy_where(high, factor, second);
    ring.copy_where(low & high, factor, third);
    if (i + 2 >= length) {
      ring.copy(r, factor);
      continue;
    }
    ring.square(r, false);
    ring.square(r, false);
    if (ring.any(low | high)) ring.multiply(r, factor);
  }
}

}  // namespace polybatch::kernels
