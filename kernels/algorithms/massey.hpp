// The shortest recurrence of any sequence, in every lane at once. This is Massey's algorithm without its
// divisions: the connection polynomial C is scaled instead, and made monic at the end. The lanes differ only
// in whether a step swaps C into the correction B.
#pragma once
#include "kernels/common.hpp"

namespace polybatch::kernels {

template <class Lanes, class Row>
class Massey {
  using Element = typename Lanes::Element;
  using Mask = typename Lanes::Mask;
  using Sum = typename Lanes::Sum;

 public:
  /// The elements of scratch that it takes for sequences of this many terms.
  POLYBATCH_INLINE static constexpr int size(int terms) { return 2 * (terms + 1); }

  /// The lanes' sums must hold terms + 1 products.
  POLYBATCH_INLINE Massey(const Lanes& lanes, Arena<Row>& arena, int terms)
      : lanes_(lanes), terms_(terms), c_(arena.take(terms + 1)), b_(arena.take(terms + 1) + terms) {}

  /// Replaces the plain terms, and one element after them, with the monic recurrence. Call it once.
  POLYBATCH_FUNCTION void solve(Row s) {
    POLYBATCH_ROLLED
    for (int i = 0; i <= terms_; ++i) c_[i] = b_[-i] = Element{};
    c_[0] = b_[0] = lanes_.one();
    typename Lanes::Count slack(bit_length(2 * terms_));  // the steps taken, less twice the complexity
    // Discrepancies are plain, like the terms. That of the first correction counts as 1.
    Element discrepancy = s[0], last = lanes_.leave(lanes_.one());
    POLYBATCH_ROLLED
    for (int n = 1; n <= terms_; ++n) {
      b_ = b_ + -1, ++b_degree_;  // which multiplies B by x
      const Mask wrong = Lanes::nonzero(discrepancy), swap = wrong & ~slack.negative();
      slack.flip_and_add(swap, ~swap);
      const Element next = Lanes::any(wrong) ? correct(swap, last, discrepancy, s + n) : predict(s + n);
      last = Lanes::select(swap, discrepancy, last);
      discrepancy = next;
    }

    const Element unit = lanes_.leave(lanes_.inverse(c_[0]));
    POLYBATCH_ROLLED
    for (int i = 0; !Lanes::kBinary && i <= c_degree_; ++i) c_[i] = lanes_.mul(unit, c_[i]);
    align(slack);
    POLYBATCH_ROLLED
    for (int i = 0; i <= terms_; ++i) s[i] = c_[terms_ - i];
  }

 private:
  static constexpr int kCountBits = 15;

  /// The discrepancy of C at this term.
  POLYBATCH_FUNCTION Element predict(Row term) const {
    Sum sum{};
    for (int i = 0; i <= c_degree_; ++i) lanes_.accumulate(sum, c_[i], term[-i]);
    return lanes_.total(sum);
  }

  /// (B, C) becomes (swap ? C : B, last C - discrepancy B). Returns predict(term).
  POLYBATCH_FUNCTION Element correct(Mask swap, Element last, Element discrepancy, Row term) {
    const Lanes lanes = lanes_;  // as the stores below might change a member
    const Row c_row = c_, b_row = b_;
    const Element minus = lanes.sub(Element{}, discrepancy);
    const int top = most(c_degree_, b_degree_);
    Sum sum{};
#ifndef __CUDACC__
#pragma GCC unroll 4
#endif
    for (int i = 0; i <= top; ++i) {
      Element b = b_row[i], c = c_row[i];
      if constexpr (Lanes::kBinary) {
        lanes.eliminate(swap, last, discrepancy, b, c);
      } else {  // eliminate() may leave a form that accumulate() does not take
        Sum pair{};
        lanes.accumulate_first(pair, last, c), lanes.accumulate(pair, minus, b);
        b = Lanes::select(swap, c, b), c = lanes.total(pair);
      }
      b_row[i] = b, c_row[i] = c;
      lanes.accumulate(sum, c, term[-i]);
    }
    c_degree_ = degree_within(c_row, top), b_degree_ = degree_within(b_row, top);
    return lanes.total(sum);
  }

  /// The highest of any lane. No lane is zero.
  POLYBATCH_INLINE static int degree_within(Row f, int top) {
    while (!Lanes::any(Lanes::nonzero(f[top]))) --top;
    return top;
  }

  /// Multiplies C by x^(terms - L), a bit of that exponent at a time. Twice the exponent is terms + slack.
  POLYBATCH_FUNCTION void align(const typename Lanes::Count& slack) {
    Mask carry{};
    POLYBATCH_DEVICE_UNROLL
    for (int k = 0; k < kCountBits; ++k) {
      if (2 * terms_ >> k == 0) break;
      const Mask a = slack.bit(k), b = (terms_ >> k & 1) != 0 ? ~Mask{} : Mask{}, moved = a ^ b ^ carry;
      carry = (a & b) | (carry & (a ^ b));
      if (!Lanes::any(moved)) continue;  // as for k = 0
      const int shift = (1 << k) / 2;
      c_degree_ = least(c_degree_ + shift, terms_);
      POLYBATCH_ROLLED
      for (int i = c_degree_; i >= 0; --i)
        c_[i] = Lanes::select(moved, i >= shift ? c_[i - shift] : Element{}, c_[i]);
    }
  }

  const Lanes& lanes_;
  int terms_, c_degree_ = 0, b_degree_ = 0;
  Row c_, b_;
};

}  // namespace polybatch::kernels
