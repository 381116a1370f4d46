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

  using Pairs = PairOps<Bits>;
  using U16 = WithWide<Lanes<u16>>;
  using U32 = WithWide<Lanes<u32>>;
  using U64 = WordOps<u64, Portable>;
  using Carryless = SoftCarrylessOps<Portable>;
};

}  // namespace

constinit const InstructionSet kPortable = instantiate<Portable>("portable", 60);

}  // namespace polybatch::kernels
