// The lanes of a CUDA thread in each field, and how they relate to the units of a plane.
#pragma once
#include "kernels/algorithms/transpose.hpp"
#include "kernels/cuda/arithmetic.cuh"
#include "kernels/lanes/gf2.hpp"
#include "kernels/lanes/zp.hpp"

namespace polybatch::kernels::gpu {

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

/// GF(2), packed: a thread has one problem, and an element has 64 of its coefficients.
struct PackedBinary : OneProblem<u64> {
  struct Lanes {
    static constexpr bool kBinary = true;
  };
  static constexpr int kPerUnit = 64;
  static constexpr u64 kProductInstructions = 130;

  static MontgomeryConstants constants(u64 /*p*/) { return {}; }
  POLYBATCH_DEVICE static Lanes lanes(const MontgomeryConstants& /*constants*/) { return {}; }
};

template <class T, class Arithmetic = CarryMontgomery<T>>
struct Odd : OneProblem<T> {
  using Lanes = ZpLanes<Arithmetic>;
  static constexpr int kPerUnit = 1;
  static constexpr u64 kProductInstructions = sizeof(T) == 4 ? 4 : 16;  // of one term of a sum

  static MontgomeryConstants constants(u64 p) { return montgomery_constants(p, 8 * sizeof(T)); }
  POLYBATCH_DEVICE static Lanes lanes(const MontgomeryConstants& constants) { return Lanes(constants); }
};

/// In Montgomery form, for an exponent of at least 1.
template <class Lanes>
POLYBATCH_DEVICE u64 scalar_power(const Lanes& lanes, u64 base, u64 exponent) {
  u64 power = base;
  for (int bit = 62 - __clzll(exponent); bit >= 0; --bit) {
    power = lanes.mul(power, power);
    if ((exponent >> bit & 1) != 0) power = lanes.mul(power, base);
  }
  return power;
}

/// Calls `visit` with a value of the field type that serves p.
template <class Visit>
auto with_field(u64 p, Visit visit) {
  if (p == 2) return visit(Binary{});
  return packing_of(p) == Packing::narrow ? visit(Odd<u32>{}) : visit(Odd<u64>{});
}

}  // namespace polybatch::kernels::gpu
