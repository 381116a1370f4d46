// Z_p for an odd prime: an Element holds one coefficient of as many problems as it has lanes, in
// Montgomery form. enter() and leave() convert. The interface is that of Gf2Lanes.
#pragma once
#include "kernels/common.hpp"

namespace polybatch::kernels {

/// `Arithmetic` is one of the classes of montgomery.hpp.
template <class Arithmetic>
class ZpLanes : public Arithmetic {
 public:
  static constexpr bool kBinary = false;
  using Ops = typename Arithmetic::Ops;
  using Element = typename Ops::Vector;
  using Mask = Element;

  class Count {
   public:
    POLYBATCH_INLINE explicit Count(int /*bits*/) {}
    POLYBATCH_INLINE Mask negative() const { return bit(8 * sizeof(typename Ops::Scalar) - 1); }
    POLYBATCH_INLINE Mask bit(int i) const { return Element{} - (value_ >> i & 1); }
    POLYBATCH_INLINE void flip_and_add(Mask flip, Mask carry) { value_ = (value_ ^ flip) - carry; }

   private:
    Element value_{};
  };

  POLYBATCH_INLINE explicit ZpLanes(const typename Arithmetic::Constants& constants)
      : Arithmetic(constants),
        one_(Ops::splat(constants.one)),
        square_(Ops::splat(constants.square)),
        prime_(constants.p) {}

  POLYBATCH_INLINE u64 p() const { return prime_; }
  POLYBATCH_INLINE static bool any(Mask mask) { return Ops::any(mask); }
  POLYBATCH_INLINE static Mask nonzero(Element a) { return a != 0 ? ~Element{} : Element{}; }
  POLYBATCH_INLINE static Element select(Mask mask, Element yes, Element no) {
    return Ops::select(mask, yes, no);
  }

  POLYBATCH_INLINE Element one() const { return one_; }
  POLYBATCH_INLINE Element enter(Element a) const { return this->mul(a, square_); }
  POLYBATCH_INLINE Element leave(Element a) const { return this->mul(a, Ops::splat(1)); }

  /// a^(p - 2), so 0 for 0. Low bits go first, which makes the two products of a step independent.
  POLYBATCH_FUNCTION Element inverse(Element a) const {
    Element result = a;
    for (u64 e = (prime_ - 2) >> 1; e != 0; e >>= 1) {
      a = this->mul(a, a);
      if ((e & 1) != 0) result = this->mul(result, a);
    }
    return result;
  }

  POLYBATCH_INLINE void eliminate(Mask swap, Element a, Element b, Element& f, Element& g) const {
    const Element difference = this->cross(a, g, b, f);
    f = select(swap, g, f);
    g = difference;
  }

 private:
  Element one_, square_;
  u64 prime_;
};

}  // namespace polybatch::kernels
