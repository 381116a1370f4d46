// GF(2), bit-sliced: an Element holds one coefficient of as many problems as it has bits, so a
// multiply-add of all of them is one three-input logic instruction.
//
// This class and ZpLanes are the two "lanes" types, over which the algorithms are written. A Mask has all
// of a lane's bits set or none, and combines with & | ^ ~.
#pragma once
#include "kernels/common.hpp"

namespace polybatch::kernels {

/// `Ops` supplies the type Vector, any(v) and xor_and(a, b, c) = a ^ (b & c).
template <class Ops, int kCountBits = 16>
struct Gf2Lanes {
  static constexpr bool kBinary = true;
  using Element = typename Ops::Vector;
  using Mask = Element;
  using Sum = Element;

  /// A signed integer per lane, in two's complement.
  class Count {
   public:
    /// Starts at 0, and holds -2^bits to 2^bits - 1.
    POLYBATCH_INLINE explicit Count(int bits) : bits_(bits) {
      POLYBATCH_UNROLL
      for (int i = 0; i < kCountBits; ++i) bit_[i] = Mask{};
    }
    POLYBATCH_INLINE Mask negative() const { return sign_; }
    POLYBATCH_INLINE Mask bit(int i) const { return bit_[i]; }

    /// Complements the lanes of `flip`, then adds 1 in the lanes of `carry`.
    POLYBATCH_INLINE void flip_and_add(Mask flip, Mask carry) {
      POLYBATCH_UNROLL
      for (int i = 0; i < kCountBits; ++i) {
        if (i == bits_) break;
        bit_[i] = bit_[i] ^ flip ^ carry;
        carry &= ~bit_[i];
      }
      sign_ = sign_ ^ flip ^ carry;
    }

   private:
    Mask bit_[kCountBits], sign_{};
    int bits_;
  };

  POLYBATCH_INLINE static u64 p() { return 2; }
  POLYBATCH_INLINE static bool any(Mask mask) { return Ops::any(mask); }
  POLYBATCH_INLINE static Mask nonzero(Element a) { return a; }
  POLYBATCH_INLINE static Element select(Mask mask, Element yes, Element no) {
    return Ops::xor_and(no, mask, yes ^ no);
  }

  POLYBATCH_INLINE static Element one() { return ~Element{}; }
  POLYBATCH_INLINE static Element enter(Element a) { return a; }
  POLYBATCH_INLINE static Element leave(Element a) { return a; }
  POLYBATCH_INLINE static Element add(Element a, Element b) { return a ^ b; }
  POLYBATCH_INLINE static Element sub(Element a, Element b) { return a ^ b; }
  POLYBATCH_INLINE static Element mul(Element a, Element b) { return a & b; }
  POLYBATCH_INLINE static Element inverse(Element a) { return a; }
  POLYBATCH_INLINE static void accumulate(Sum& sum, Element a, Element b) { sum = Ops::xor_and(sum, a, b); }
  /// The same, where accumulate() follows on this sum, which may save some of the work.
  POLYBATCH_INLINE static void accumulate_first(Sum& sum, Element a, Element b) { accumulate(sum, a, b); }
  POLYBATCH_INLINE static Element total(Sum sum) { return sum; }

  /// (f, g) becomes (swap ? g : f, a g - b f), where a is not zero, nor is b where `swap` is set.
  POLYBATCH_INLINE static void eliminate(Mask swap, Element /*a*/, Element b, Element& f, Element& g) {
    g = Ops::xor_and(g, b, f);
    f = Ops::xor_and(f, swap, g);
  }
};

}  // namespace polybatch::kernels
