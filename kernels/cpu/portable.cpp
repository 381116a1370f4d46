// Any 64-bit little-endian processor: generic 128-bit vectors, which the compiler maps to what there is.
#include "kernels/cpu/instantiate.hpp"
#include "kernels/cpu/vector_ops.hpp"
#include "kernels/lanes/word.hpp"

namespace polybatch::kernels {
namespace {

struct Portable {
  static constexpr int kTile = 4, kFusedBits = 4, kFusedBytes = 2;
  using Bits = VectorOps<u64, 16, Portable>;

  template <class Vector>
  POLYBATCH_INLINE static bool any(Vector v) {
    if constexpr (sizeof v == 16) {
      return (Bits::Vector(v)[0] | Bits::Vector(v)[1]) != 0;
    } else {
      return v != 0;
    }
  }

  template <class T>
  struct Lanes : VectorOps<T, 16, Portable> {
    using Vector = typename VectorOps<T, 16, Portable>::Vector;

    POLYBATCH_INLINE static Vector high(Vector a, Vector b) {
      Vector product{};
      for (std::size_t i = 0; i < 16 / sizeof(T); ++i) product[i] = u64{a[i]} * b[i] >> 8 * sizeof(T);
      return product;
    }
  };

  struct U31 : WordOps<u64, Portable> {
    POLYBATCH_INLINE static u64 mul32(u64 a, u64 b) { return u64{static_cast<u32>(a)} * static_cast<u32>(b); }
    POLYBATCH_INLINE static u64 signed_mul32(u64 a, u64 b) {
      return std::int64_t{static_cast<std::int32_t>(a)} * static_cast<std::int32_t>(b);
    }
    // Montgomery31 compares values that differ in one half only, so the whole words compare alike.
    POLYBATCH_INLINE static u64 min32(u64 a, u64 b) { return least(a, b); }
  };

  using U16 = WithWide<Lanes<u16>>;
  using U32 = WithWide<Lanes<u32>>;
  using U64 = WordOps<u64, Portable>;
  using Carryless = SoftCarrylessOps<Portable>;
};

}  // namespace

constinit const InstructionSet kPortable = instantiate<Portable>("portable", 60);

}  // namespace polybatch::kernels
