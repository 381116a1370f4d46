// The minimal polynomial x^n + c_1 x^(n-1) + ... + c_n of beta, from the traces s_j of its first n powers:
//
//     -k c_k = c_0 s_k + c_1 s_(k-1) + ... + c_(k-1) s_1
//
// Modulo p that cannot be solved once p divides k, so all of it is done modulo a power q of p above n. There
// the right side is a multiple of what p contributes to k, and any quotient will do: two polynomials whose
// power sums agree modulo q differ by the factor exp(sum of d_k x^k / k), in which p divides every d_k / k.
//
// The lanes are modulo q, with a radix R. Tables and coefficients are plain, traces are kept times R^2, and
// the powers of alpha times R^3.
#pragma once
#include "kernels/odd_generator.hpp"

namespace polybatch::kernels {

/// The constant coefficient of alpha^0.
template <class Lanes>
POLYBATCH_INLINE typename Lanes::Element first_power(const Lanes& lanes) {
  return lanes.enter(lanes.enter(lanes.one()));
}

/// One coefficient of a product, given those of one factor and a row of the other's matrix.
template <class Lanes, class Power, class Entry>
POLYBATCH_INLINE typename Lanes::Element jumped_power(const Lanes& lanes, int n, Power power, Entry entry) {
  typename Lanes::Sum sum{};
  for (int m = 0; m < n; ++m) lanes.accumulate(sum, power(m), entry(m));
  return lanes.enter(lanes.total(sum));
}

/// For kTile elements at once. With beta = gamma delta, where all lanes share gamma, power(j, i) is
/// coefficient i of gamma^(j + 1), and trace(j, i, t) is the trace of alpha^i delta^(j + 1). Calls take(k, t,
/// c_k) for k from 1 to n. `field` has the same lanes modulo p.
template <int kTile, class Lanes, class Power, class Trace, class Take>
POLYBATCH_INLINE void minimal_polynomials(const Lanes& lanes, const Lanes& field,
                                          const OddGenerator& generator, Power power, Trace trace,
                                          Take take) {
  using Element = typename Lanes::Element;
  using Sum = typename Lanes::Sum;
  using Ops = typename Lanes::Ops;
  const int n = generator.exponents.degree;
  const bool lifted = lanes.p() != field.p();
  Element s[OddGenerator::kMaxDegree + 1][kTile], c[OddGenerator::kMaxDegree + 1][kTile];
  POLYBATCH_UNROLL
  for (int t = 0; t < kTile; ++t) c[0][t] = Ops::splat(1);

  POLYBATCH_DEVICE_UNROLL
  for (int k = 1; k <= OddGenerator::kMaxDegree; ++k) {
    if (k > n) break;
    Sum traces[kTile] = {}, sums[kTile] = {};
    for (int i = 0; i < n; ++i) {
      const Element coefficient = power(k - 1, i);
      POLYBATCH_UNROLL
      for (int t = 0; t < kTile; ++t) lanes.accumulate(traces[t], coefficient, trace(k - 1, i, t));
    }
    POLYBATCH_UNROLL
    for (int t = 0; t < kTile; ++t) s[k][t] = lanes.total(traces[t]);

    POLYBATCH_DEVICE_UNROLL
    for (int i = 0; i < k; ++i) {
      POLYBATCH_UNROLL
      for (int t = 0; t < kTile; ++t) lanes.accumulate(sums[t], c[i][t], s[k - i][t]);
    }
    const Element exact = Ops::splat(generator.divisors[k].exact);
    const Element factor = Ops::splat(generator.divisors[k].factor);
    POLYBATCH_UNROLL
    for (int t = 0; t < kTile; ++t) {
      c[k][t] = lanes.mul(factor, lanes.total(sums[t]) * exact);
      take(k, t, lifted ? field.mul(field.one(), c[k][t]) : c[k][t]);
    }
  }
}

}  // namespace polybatch::kernels
