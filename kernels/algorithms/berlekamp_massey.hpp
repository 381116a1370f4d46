// The recurrence of the sequence s_j = Tr(beta^j) in every bit lane. As s_2j = s_j, every other
// discrepancy of Berlekamp-Massey is zero, and n steps find the polynomial of degree n.
#pragma once
#include "kernels/common.hpp"

namespace polybatch::kernels {

/// Given s[1] to s[2n - 1], leaves in c[0] to c[n] the minimal polynomial of 1 / beta. s[2n + 1] must be
/// readable, and `scratch` has 3n + 2 elements. With a constant n, everything unrolls into registers;
/// a polynomial of lower degree then needs only that many `steps`.
template <class Lanes, class Sequence, class Row>
POLYBATCH_FUNCTION void berlekamp_massey(int n, Sequence s, Row c, Row scratch, int steps = -1) {
  using Element = typename Lanes::Element;
  POLYBATCH_DEVICE_UNROLL
  for (int i = 0; i <= n; ++i) c[i] = Element{};
  POLYBATCH_DEVICE_UNROLL
  for (int i = 0; i < 3 * n + 2; ++i) scratch[i] = Element{};
  c[0] = scratch[2 * n + 1] = Lanes::one();

  typename Lanes::Count slack(bit_length(n));  // the step's number less the length of the recurrence
  Element discrepancy = s[1];
  POLYBATCH_DEVICE_UNROLL
  for (int step = 0; step < n; ++step) {
    if (step == steps) break;
    // The correction is multiplied by x^2 at each step, which moving its origin does for free.
    const Row correction = scratch + 2 * (n - step);
    const Element swap = discrepancy & ~slack.negative();
    slack.flip_and_add(swap, Lanes::one());

    Element next = s[2 * step + 3];
    correction[0] = swap;
    const int top = least(2 * step + 1, n);
    POLYBATCH_UNROLL
    for (int i = 1; i <= top; ++i) {
      Element b = correction[i], a = c[i];
      Lanes::eliminate(swap, Lanes::one(), discrepancy, b, a);
      correction[i] = b;
      c[i] = a;
      Lanes::accumulate(next, a, s[2 * step + 3 - i]);
    }
    discrepancy = next;
  }
}

}  // namespace polybatch::kernels
