// The lanes of a CUDA thread in each field, and how they relate to the units of a plane.
#pragma once
#include "kernels/algorithms/transpose.hpp"
#include "kernels/cuda/launch.cuh"
#include "kernels/lanes/gf2.hpp"
#include "kernels/lanes/montgomery.hpp"
#include "kernels/lanes/word.hpp"
#include "kernels/lanes/zp.hpp"

namespace polybatch::kernels::gpu {

template <class T>
struct ThreadOps : WordOps<T, Grid> {
  /// Asks the whole warp, so that its threads stay together through the shortcuts that this decides.
  POLYBATCH_DEVICE static bool any(T mask) { return __any_sync(kAllLanes, mask != 0) != 0; }
  POLYBATCH_DEVICE static T add_if_less(T a, T b, T x, T y) { return a < b ? x + y : x; }
  POLYBATCH_DEVICE static T select(T mask, T yes, T no) { return mask != 0 ? yes : no; }

  POLYBATCH_DEVICE static u32 xor_and(u32 a, u32 b, u32 c) {
#ifdef __CUDA_ARCH__
    u32 result;
    asm("lop3.b32 %0, %1, %2, %3, 0x78;" : "=r"(result) : "r"(a), "r"(b), "r"(c));
    return result;
#else
    return a ^ (b & c);
#endif
  }
};

/// A GPU's multiply-add has a carry, so a sum of products is cheapest in three words, reduced only once.
template <class T>
class CarryMontgomery : public Montgomery<ThreadOps<T>> {
 public:
  struct Sum {
    T low, high, top;
  };

  POLYBATCH_DEVICE explicit CarryMontgomery(const MontgomeryConstants& c)
      : Montgomery<ThreadOps<T>>(c),
        radix_(static_cast<T>(c.one)),
        minus_square_(static_cast<T>(c.p - c.square)) {}

  POLYBATCH_DEVICE static void accumulate(Sum& sum, T a, T b) {
#ifdef __CUDA_ARCH__
    if constexpr (sizeof(T) == 4) {
      asm("mad.lo.cc.u32 %0, %3, %4, %0; madc.hi.cc.u32 %1, %3, %4, %1; addc.u32 %2, %2, 0;"
          : "+&r"(sum.low), "+r"(sum.high), "+r"(sum.top)
          : "r"(a), "r"(b));
    } else {
      asm("mad.lo.cc.u64 %0, %3, %4, %0; madc.hi.cc.u64 %1, %3, %4, %1; addc.u64 %2, %2, 0;"
          : "+&l"(sum.low), "+l"(sum.high), "+l"(sum.top)
          : "l"(a), "l"(b));
    }
#else
    Wide<T> product = ThreadOps<T>::wide(a, b);
    product.high += (sum.low += product.low) < product.low ? 1 : 0;
    sum.top += (sum.high += product.high) < product.high ? 1 : 0;
#endif
  }

  POLYBATCH_DEVICE static void accumulate_first(Sum& sum, T a, T b) { accumulate(sum, a, b); }

  /// (low + high R + top R^2) / R
  POLYBATCH_DEVICE T total(Sum sum) const {
    return this->add(this->mul(sum.low, 1), this->cross(sum.high, radix_, sum.top, minus_square_));
  }

 private:
  T radix_, minus_square_;
};

/// GF(2), bit-sliced: a thread has 32 problems, and a unit has 32 coefficients of one.
struct Binary {
  using Unit = u32;
  using Lanes = Gf2Lanes<ThreadOps<u32>>;
  static constexpr int kProblems = 32, kPerUnit = 32;
  static constexpr u64 kProductInstructions = 1;

  static MontgomeryConstants constants(u64 /*p*/) { return {}; }
  POLYBATCH_DEVICE static Lanes lanes(const MontgomeryConstants& /*constants*/) { return {}; }

  /// Turns a unit of each problem into an element for each coefficient, and back.
  POLYBATCH_DEVICE static void transpose(u32 (&square)[32]) {
    POLYBATCH_UNROLL
    for (int i = 0; i < 16; ++i) swap_bytes(square[i], square[i + 16], 0x5410, 0x7632);
    POLYBATCH_UNROLL
    for (int i = 0; i < 16; ++i) swap_bytes(square[i + i / 8 * 8], square[i + i / 8 * 8 + 8], 0x6240, 0x7351);
    swap_blocks<u32, 4, 32, u32, 4>(square);
  }

 private:
  /// The first two rounds of a transposition move whole bytes, which takes one instruction a word.
  POLYBATCH_DEVICE static void swap_bytes(u32& a, u32& b, u32 for_a, u32 for_b) {
    const u32 first = __byte_perm(a, b, for_a);
    b = __byte_perm(a, b, for_b);
    a = first;
  }
};

/// A thread has one problem, and its elements are the units themselves.
template <class T>
struct OneProblem {
  using Unit = T;
  static constexpr int kProblems = 1;

  POLYBATCH_DEVICE static void transpose(T (& /*square*/)[1]) {}
};

template <class T>
struct Odd : OneProblem<T> {
  using Lanes = ZpLanes<CarryMontgomery<T>>;
  static constexpr int kPerUnit = 1;
  static constexpr u64 kProductInstructions = sizeof(T) == 4 ? 8 : 28;

  static MontgomeryConstants constants(u64 p) { return montgomery_constants(p, 8 * sizeof(T)); }
  POLYBATCH_DEVICE static Lanes lanes(const MontgomeryConstants& constants) { return Lanes(constants); }
};

/// Calls `visit` with a value of the field type that serves p.
template <class Visit>
auto with_field(u64 p, Visit visit) {
  if (p == 2) return visit(Binary{});
  return packing_of(p) == Packing::narrow ? visit(Odd<u32>{}) : visit(Odd<u64>{});
}

}  // namespace polybatch::kernels::gpu
