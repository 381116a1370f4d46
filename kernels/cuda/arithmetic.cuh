// The arithmetic of one thread, in the forms for which a GPU has an instruction.
#pragma once
#include "kernels/cuda/launch.cuh"
#include "kernels/lanes/montgomery.hpp"
#include "kernels/lanes/word.hpp"

namespace polybatch::kernels::gpu {

template <class T>
struct ThreadOps : WordOps<T, Grid> {
  /// Asks the whole warp, so that its threads stay together through the shortcuts that this decides.
  POLYBATCH_DEVICE static bool any(T mask) { return __any_sync(kAllLanes, mask != 0) != 0; }
  POLYBATCH_DEVICE static T add_if_less(T a, T b, T x, T y) { return a < b ? x + y : x; }
  POLYBATCH_DEVICE static T select(T mask, T yes, T no) { return mask != 0 ? yes : no; }

  POLYBATCH_INLINE static u32 xor_and(u32 a, u32 b, u32 c) {
#ifdef __CUDA_ARCH__
    u32 result;
    asm("lop3.b32 %0, %1, %2, %3, 0x78;" : "=r"(result) : "r"(a), "r"(b), "r"(c));
    return result;
#else
    return a ^ (b & c);
#endif
  }
};

/// Left to itself, the compiler widens the factors once, outside the loop, and then multiplies 64 bits.
POLYBATCH_DEVICE u64 multiply_add(u32 a, u32 b, u64 c) {
#ifdef __CUDA_ARCH__
  u64 result;
  asm("mad.wide.u32 %0, %1, %2, %3;" : "=l"(result) : "r"(a), "r"(b), "l"(c));
  return result;
#else
  return u64{a} * b + c;
#endif
}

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

/// Below 2^31, two products and their reduction add up within 64 bits, which halves a step of Euclid's.
class RoomyMontgomery : public CarryMontgomery<u32> {
 public:
  POLYBATCH_DEVICE explicit RoomyMontgomery(const MontgomeryConstants& c)
      : CarryMontgomery(c),
        modulus_(static_cast<u32>(c.p)),
        minus_inverse_(static_cast<u32>(0 - c.inverse)) {}

  // NOLINTNEXTLINE(bugprone-derived-method-shadowing-base-method): ZpLanes binds it statically
  POLYBATCH_DEVICE u32 cross(u32 a, u32 x, u32 b, u32 y) const {
    const u64 sum = multiply_add(a, x, multiply_add(modulus_ - b, y, 0));
    const auto high =
        static_cast<u32>(multiply_add(static_cast<u32>(sum) * minus_inverse_, modulus_, sum) >> 32);
    return least(high, high - modulus_);
  }

 private:
  u32 modulus_, minus_inverse_;
};

}  // namespace polybatch::kernels::gpu
