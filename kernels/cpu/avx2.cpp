// AVX2, with BMI2 and PCLMULQDQ.
#include "kernels/cpu/instantiate.hpp"
#include "kernels/cpu/pclmul.hpp"

namespace polybatch::kernels {
namespace {

struct Avx2 {
  static constexpr int kTile = 4, kFusedBits = 6, kFusedBytes = 2;

  template <class Vector>
  POLYBATCH_INLINE static bool any(Vector v) {
    if constexpr (sizeof v == 32) {
      return _mm256_testz_si256(__m256i(v), __m256i(v)) == 0;
    } else {
      return _mm_testz_si128(__m128i(v), __m128i(v)) == 0;
    }
  }

  template <class T>
  struct Lanes : VectorOps<T, 32, Avx2> {
    using Vector = typename VectorOps<T, 32, Avx2>::Vector;

    POLYBATCH_INLINE static Vector select(Vector mask, Vector yes, Vector no) {
      return Vector(_mm256_blendv_epi8(__m256i(no), __m256i(yes), __m256i(mask)));
    }
    // There is no unsigned comparison, but a >= b exactly when b is their minimum.
    POLYBATCH_INLINE static Vector add_if_less(Vector a, Vector b, Vector x, Vector y) {
      return x + Vector(_mm256_andnot_si256(__m256i(a >= b), __m256i(y)));
    }
  };

  struct Halves : Lanes<u16> {
    POLYBATCH_INLINE static Vector high(Vector a, Vector b) {
      return Vector(_mm256_mulhi_epu16(__m256i(a), __m256i(b)));
    }
  };

  struct Pairs : Lanes<u64> {
    POLYBATCH_INLINE static Vector mul32(Vector a, Vector b) {
      return Vector(_mm256_mul_epu32(__m256i(a), __m256i(b)));
    }
    POLYBATCH_INLINE static Vector signed_mul32(Vector a, Vector b) {
      return Vector(_mm256_mul_epi32(__m256i(a), __m256i(b)));
    }
    POLYBATCH_INLINE static Vector by_sign(Vector sign, Vector negative, Vector other) {
      return Vector(_mm256_blendv_pd(__m256d(other), __m256d(negative), __m256d(sign)));
    }
    POLYBATCH_INLINE static Vector high_half(Vector a) { return Vector(_mm256_movehdup_ps(__m256(a))); }
    POLYBATCH_INLINE static Vector high_halves(Vector even, Vector odd) {
      return Vector(_mm256_blend_epi32(__m256i(high_half(even)), __m256i(odd), 0xaa));
    }
  };

  using Bits = VectorOps<u64, 32, Avx2>;
  using U16 = WithWide<Halves>;
  using U32 = WithWide<HighFromPairs<Lanes<u32>, Pairs>>;
  using U64 = WideFromPairs<Pairs>;
  using Carryless = PclmulOps<Avx2>;
};

}  // namespace

constinit const InstructionSet kAvx2 = instantiate<Avx2>("avx2", 2);

}  // namespace polybatch::kernels
