// The resultant, from the steps of euclid.hpp.
//
// With deg g only a bound, dropping a zero from the top of g divides Res(f, g) by f's leading coefficient,
// scaling g by a multiplies it by a^(deg f), and a swap multiplies it by (-1)^(deg f deg g).
#pragma once
#include "kernels/algorithms/euclid.hpp"

namespace polybatch::kernels {

template <class Lanes>
class ResultantPivot {
  using Element = typename Lanes::Element;
  using Mask = typename Lanes::Mask;

 public:
  /// `exchanged` marks the lanes whose operands stand in reverse order.
  POLYBATCH_INLINE ResultantPivot(const Lanes& lanes, int degree, int bits, Mask exchanged)
      : pivot_(bits),
        exchanged_(exchanged),
        odd_f_(degree % 2 != 0 ? ~Mask{} : Mask{}),
        odd_g_(odd_f_),
        numerator_(lanes.one()),
        denominator_(lanes.one()),
        scales_(lanes.one()) {}

  POLYBATCH_INLINE Mask swaps(const Lanes& lanes, Element g) const { return pivot_.swaps(lanes, g); }

  POLYBATCH_INLINE Step<Lanes> next(const Lanes& lanes, Element f, Element g) {
    const Mask cancels = lanes.nonzero(g), g_was_lower = ~pivot_.excess.negative();
    Step<Lanes> step = pivot_.next(lanes, f, g);
    step.a = lanes.select(cancels, f, lanes.one());

    // Zeros above g's true degree are no part of the Sylvester matrix.
    negative_ ^= odd_f_ & odd_g_ & (step.swap ^ (exchanged_ & cancels & ~started_));
    started_ |= cancels;
    numerator_ = lanes.mul(numerator_, lanes.select(started_, lanes.select(step.swap, g, f), lanes.one()));

    // Each scale counts once per unit of the lower degree at its time. That degree falls by one at a
    // time, and each fall multiplies in all the scales so far.
    scales_ = lanes.mul(scales_, lanes.select(step.swap, lanes.sub(Element{}, g), step.a));
    fell_ = ~step.swap & (g_was_lower | ~pivot_.excess.negative());
    denominator_ = lanes.mul(denominator_, lanes.select(fell_, scales_, lanes.one()));

    const Mask differ = step.swap & (odd_f_ ^ odd_g_);
    odd_f_ ^= differ;
    odd_g_ = ~(odd_g_ ^ differ);
    return step;
  }

  POLYBATCH_INLINE void double_last_step(const Lanes& lanes, Mask doubled) {
    scales_ = lanes.add(scales_, scales_ & doubled);
    denominator_ = lanes.add(denominator_, denominator_ & doubled & fell_);
  }

  POLYBATCH_INLINE Element result(const Lanes& lanes) const {
    const Element value = lanes.mul(numerator_, lanes.inverse(denominator_));
    return lanes.select(negative_, lanes.sub(Element{}, value), value) & pivot_.coprime();
  }

 private:
  Pivot<Lanes> pivot_;
  Mask exchanged_, odd_f_, odd_g_, started_{}, fell_{}, negative_{};
  Element numerator_, denominator_, scales_;
};

/// The plain resultant of the table's operands, which are in Montgomery form. In every lane, at least one
/// of them has degree N.
template <class Lanes, class Table>
POLYBATCH_FUNCTION typename Lanes::Element resultant(const Lanes& lanes, Table& table) {
  const auto exchanged = lanes.nonzero(table.head_of_g());
  table.start(exchanged);
  ResultantPivot<Lanes> pivot(lanes, table.degree(), table.bits(), exchanged);
  table.eliminate(pivot);
  return lanes.leave(pivot.result(lanes));
}

}  // namespace polybatch::kernels
