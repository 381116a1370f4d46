// The transposition of a square of bits, which turns words of coefficients into bit-slices and back.
#pragma once
#include "kernels/common.hpp"

namespace polybatch::kernels {

/// Swaps the off-diagonal blocks of size `kBlock`, then those of half the size, and so on, among kRows rows
/// that stand kBlock * 2 / kRows apart in the square. With kBlock = kRows / 2 that is a whole transposition.
/// `Scalar` is the type of one lane of a row.
template <class Scalar, int kBlock, int kRows, class Vector, int kDistance = kRows / 2>
POLYBATCH_INLINE void swap_blocks(Vector (&rows)[kRows]) {
  constexpr Scalar kLow = static_cast<Scalar>(~Scalar{0} / ((Scalar{1} << kBlock) + 1));
  POLYBATCH_UNROLL
  for (int k = 0; k < kRows / 2; ++k) {
    const int i = k / kDistance * 2 * kDistance + k % kDistance;
    const Vector a = rows[i], b = rows[i + kDistance];
    rows[i] = ((a ^ b << kBlock) & kLow) ^ b << kBlock;
    rows[i + kDistance] = ((a >> kBlock ^ b) & kLow) ^ b;
  }
  if constexpr (kDistance > 1) swap_blocks<Scalar, kBlock / 2, kRows, Vector, kDistance / 2>(rows);
}

/// Transposes 64 rows of 64 bits in every lane of a vector, eight rows in registers at a time.
template <class Vector>
POLYBATCH_INLINE void transpose_64(Vector* rows) {
  Vector group[8];
  for (int first = 0; first < 8; ++first) {
    POLYBATCH_UNROLL
    for (int i = 0; i < 8; ++i) group[i] = rows[first + 8 * i];
    swap_blocks<u64, 32>(group);
    POLYBATCH_UNROLL
    for (int i = 0; i < 8; ++i) rows[first + 8 * i] = group[i];
  }
  for (int first = 0; first < 64; first += 8) {
    POLYBATCH_UNROLL
    for (int i = 0; i < 8; ++i) group[i] = rows[first + i];
    swap_blocks<u64, 4>(group);
    POLYBATCH_UNROLL
    for (int i = 0; i < 8; ++i) rows[first + i] = group[i];
  }
}

}  // namespace polybatch::kernels
