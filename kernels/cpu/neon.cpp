// 64-bit Arm with PMULL.
#ifdef __aarch64__
#include <arm_neon.h>

#include "kernels/cpu/instantiate.hpp"
#include "kernels/cpu/vector_ops.hpp"
#include "kernels/lanes/word.hpp"

namespace polybatch::kernels {
namespace {

struct Neon {
  static constexpr int kTile = 4, kFusedBits = 8, kFusedBytes = 4;
  using Bits = VectorOps<u64, 16, Neon>;

  template <class Vector>
  POLYBATCH_INLINE static bool any(Vector v) {
    if constexpr (sizeof v == 16) {
      return vmaxvq_u32(uint32x4_t(v)) != 0;
    } else {
      return v != 0;
    }
  }

  struct Halves : VectorOps<u16, 16, Neon> {
    POLYBATCH_INLINE static Vector high(Vector a, Vector b) {
      const uint32x4_t low = vmull_u16(vget_low_u16(a), vget_low_u16(b)), top = vmull_high_u16(a, b);
      return vuzp2q_u16(uint16x8_t(low), uint16x8_t(top));
    }
  };

  struct Words : VectorOps<u32, 16, Neon> {
    POLYBATCH_INLINE static Vector high(Vector a, Vector b) {
      const uint64x2_t low = vmull_u32(vget_low_u32(a), vget_low_u32(b)), top = vmull_high_u32(a, b);
      return vuzp2q_u32(uint32x4_t(low), uint32x4_t(top));
    }
  };

  struct Pairs : PairOps<Bits> {
    POLYBATCH_INLINE static Vector mul32(Vector a, Vector b) { return vmull_u32(vmovn_u64(a), vmovn_u64(b)); }
    POLYBATCH_INLINE static Vector signed_mul32(Vector a, Vector b) {
      return Vector(vmull_s32(int32x2_t(vmovn_u64(a)), int32x2_t(vmovn_u64(b))));
    }
    POLYBATCH_INLINE static Vector high_halves(Vector even, Vector odd) {
      return Vector(vtrn2q_u32(uint32x4_t(even), uint32x4_t(odd)));
    }
  };

  struct Carryless : Bits {
    struct Sum {
      Vector first, second;
    };
    POLYBATCH_INLINE static void accumulate(Sum& sum, Vector a, Vector b) {
      sum.first ^= vreinterpretq_u64_p128(vmull_p64(a[0], b[0]));
      sum.second ^=
          vreinterpretq_u64_p128(vmull_high_p64(vreinterpretq_p64_u64(a), vreinterpretq_p64_u64(b)));
    }
    POLYBATCH_INLINE static Wide<Vector> halves(Sum sum) {
      return {vzip1q_u64(sum.first, sum.second), vzip2q_u64(sum.first, sum.second)};
    }
  };

  using U16 = WithWide<Halves>;
  using U32 = WithWide<Words>;
  using U64 = WordOps<u64, Neon>;
};

}  // namespace

constinit const InstructionSet kNeon = instantiate<Neon>("neon", 2);

}  // namespace polybatch::kernels
#endif
