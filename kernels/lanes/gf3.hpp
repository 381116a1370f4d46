// GF(3), bit-sliced: an Element is two planes of bits, and a multiply-add of all its lanes takes nine logic
// instructions. The interface is that of Gf2Lanes.
#pragma once
#include "kernels/lanes/gf2.hpp"

namespace polybatch::kernels {

/// 0 has neither bit, 1 has `nonzero`, and 2 has both. The bitwise operators act on both planes.
template <class Ops>
struct Trits {
  using Plane = typename Ops::Vector;

  Plane nonzero, negative;

  POLYBATCH_INLINE Trits operator~() const { return {~nonzero, ~negative}; }
  POLYBATCH_INLINE Trits operator&(Trits b) const { return {nonzero & b.nonzero, negative & b.negative}; }
  POLYBATCH_INLINE Trits operator|(Trits b) const { return {nonzero | b.nonzero, negative | b.negative}; }
  POLYBATCH_INLINE Trits operator^(Trits b) const { return {nonzero ^ b.nonzero, negative ^ b.negative}; }
  POLYBATCH_INLINE Trits operator&(Plane mask) const { return {nonzero & mask, negative & mask}; }
  POLYBATCH_INLINE friend Trits operator&(Plane mask, Trits a) { return a & mask; }
  POLYBATCH_INLINE void operator&=(Plane mask) { *this = *this & mask; }
  POLYBATCH_INLINE void operator|=(Trits b) { *this = *this | b; }
  POLYBATCH_INLINE void operator^=(Trits b) { *this = *this ^ b; }
};

template <class Ops>
struct Gf3Lanes {
  static constexpr bool kBinary = false;
  using Element = Trits<Ops>;
  using Mask = typename Ops::Vector;
  using Sum = Element;
  using Count = typename Gf2Lanes<Ops>::Count;

  POLYBATCH_INLINE static u64 p() { return 3; }
  POLYBATCH_INLINE static bool any(Mask mask) { return Ops::any(mask); }
  POLYBATCH_INLINE static bool any(Element a) { return any(nonzero(a)); }
  /// Also of what the bitwise operators give.
  POLYBATCH_INLINE static Mask nonzero(Element a) { return a.nonzero | a.negative; }
  POLYBATCH_INLINE static Element select(Mask mask, Element yes, Element no) {
    return {Ops::select(mask, yes.nonzero, no.nonzero), Ops::select(mask, yes.negative, no.negative)};
  }

  POLYBATCH_INLINE static Element one() { return {~Mask{}, Mask{}}; }
  POLYBATCH_INLINE static Element enter(Element a) { return a; }
  POLYBATCH_INLINE static Element leave(Element a) { return a; }
  POLYBATCH_INLINE static Element add(Element a, Element b) {
    const Mask left = a.nonzero ^ b.negative, right = a.negative ^ b.nonzero;
    return {(left ^ a.negative) | (right ^ b.negative), left & right};
  }
  POLYBATCH_INLINE static Element sub(Element a, Element b) { return add(a, negated(b)); }
  POLYBATCH_INLINE static Element mul(Element a, Element b) {
    const Mask both = a.nonzero & b.nonzero;
    return {both, (a.negative ^ b.negative) & both};
  }
  POLYBATCH_INLINE static Element inverse(Element a) { return a; }
  POLYBATCH_INLINE static void accumulate(Sum& sum, Element a, Element b) { sum = add(sum, mul(a, b)); }
  POLYBATCH_INLINE static void accumulate_first(Sum& sum, Element a, Element b) { accumulate(sum, a, b); }
  POLYBATCH_INLINE static Element total(Sum sum) { return sum; }

  POLYBATCH_INLINE static void eliminate(Mask swap, Element a, Element b, Element& f, Element& g) {
    const Element scaled{g.nonzero, Ops::xor_and(g.negative, g.nonzero, a.negative)};
    const Element difference = add(scaled, mul(negated(b), f));
    f = select(swap, g, f);
    g = difference;
  }

 private:
  POLYBATCH_INLINE static Element negated(Element a) { return {a.nonzero, a.negative ^ a.nonzero}; }
};

}  // namespace polybatch::kernels
