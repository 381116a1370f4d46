// The description of AVX-512 F, BW, DQ and VL that instantiate.hpp asks for.
#pragma once
#include "kernels/cpu/pclmul.hpp"

namespace polybatch::kernels {

/// `Tag` keeps apart the files that are compiled with different extensions.
template <class Tag>
struct Avx512 {
  static constexpr int kTile = 8, kFusedBits = 8, kFusedBytes = 4;

  template <class Vector>
  POLYBATCH_INLINE static bool any(Vector v) {
    if constexpr (sizeof v == 64) {
      return _mm512_test_epi64_mask(__m512i(v), __m512i(v)) != 0;
    } else {
      return _mm_testz_si128(__m128i(v), __m128i(v)) == 0;
    }
  }

  template <class T>
  struct Lanes : VectorOps<T, 64, Avx512> {
    using Vector = typename VectorOps<T, 64, Avx512>::Vector;

    POLYBATCH_INLINE static Vector xor_and(Vector a, Vector b, Vector c) {
      return Vector(_mm512_ternarylogic_epi64(__m512i(a), __m512i(b), __m512i(c), 0x78));
    }
    POLYBATCH_INLINE static Vector select(Vector mask, Vector yes, Vector no) {
      return Vector(_mm512_ternarylogic_epi64(__m512i(no), __m512i(mask), __m512i(yes), 0xb8));
    }
    POLYBATCH_INLINE static Vector add_if_less(Vector a, Vector b, Vector x, Vector y) {
      const auto left = __m512i(a), right = __m512i(b), sum = __m512i(x), term = __m512i(y);
      if (sizeof(T) == 2)
        return Vector(_mm512_mask_add_epi16(sum, _mm512_cmplt_epu16_mask(left, right), sum, term));
      if (sizeof(T) == 4)
        return Vector(_mm512_mask_add_epi32(sum, _mm512_cmplt_epu32_mask(left, right), sum, term));
      return Vector(_mm512_mask_add_epi64(sum, _mm512_cmplt_epu64_mask(left, right), sum, term));
    }
  };

  struct Halves : Lanes<u16> {
    using Vector = typename Lanes<u16>::Vector;

    POLYBATCH_INLINE static Vector high(Vector a, Vector b) {
      return Vector(_mm512_mulhi_epu16(__m512i(a), __m512i(b)));
    }
  };

  // The masked forms, because GCC 12 takes the plain ones for reads of an uninitialised value.
  struct Pairs : Lanes<u64> {
    using Vector = typename Lanes<u64>::Vector;

    POLYBATCH_INLINE static Vector mul32(Vector a, Vector b) {
      return Vector(_mm512_maskz_mul_epu32(0xff, __m512i(a), __m512i(b)));
    }
    POLYBATCH_INLINE static Vector signed_mul32(Vector a, Vector b) {
      return Vector(_mm512_maskz_mul_epi32(0xff, __m512i(a), __m512i(b)));
    }
    POLYBATCH_INLINE static Vector high_half(Vector a) {
      return Vector(_mm512_maskz_movehdup_ps(0xffff, __m512(a)));
    }
    POLYBATCH_INLINE static Vector high_halves(Vector even, Vector odd) {
      return Vector(_mm512_mask_movehdup_ps(__m512(odd), 0x5555, __m512(even)));
    }
  };

  using Bits = Lanes<u64>;
  using U16 = WithWide<Halves>;
  using U32 = WithWide<HighFromPairs<Lanes<u32>, Pairs>>;
  using U64 = WideFromPairs<Pairs>;
  using Carryless = PclmulOps<Avx512>;
};

}  // namespace polybatch::kernels
