// The characteristic polynomial of a matrix over GF(2), on rows of packed words. The images of a vector under
// A, A^2, ... are reduced against all earlier ones until one vanishes. That relation is the polynomial of the
// subspace that they have added, and the product of those is the answer.
#pragma once
#include "kernels/common.hpp"

namespace polybatch::kernels {

/// A row of the matrix has kWords words, and so does the result, without its term x^n if that does not fit.
template <int kWords>
class Krylov {
 public:
  struct Bits {
    u64 words[kWords];

    POLYBATCH_INLINE void add(const u64* other) {
      for (int w = 0; w < kWords; ++w) words[w] ^= other[w];
    }
  };
  /// The vector is polynomial(A) times the start of its subspace, modulo the earlier subspaces. Polynomials
  /// are multiples of the product so far.
  struct [[gnu::may_alias]] Row {
    Bits vector, polynomial;
  };

  /// `basis` is scratch space for n rows, each kept at the lowest bit of its vector.
  static void characteristic(const u64* matrix, int n, u64* result, Row* basis) {
    Bits pivots{};
    Row row{{}, {{1}}};
    for (int start = 0; start < n; ++start) {
      if (bit_of(pivots.words, start)) continue;
      const Bits earlier = pivots;
      row.vector.words[start / 64] = u64{1} << start % 64;
      for (int pivot = start; pivot >= 0; pivot = reduce(row, basis, pivots)) {
        basis[pivot] = row;
        pivots.words[pivot / 64] |= u64{1} << pivot % 64;
        row = image(row, matrix);
      }
      Bits added = pivots;
      added.add(earlier.words);
      each_bit(added, [&](int pivot) { basis[pivot].polynomial = {}; });
    }
    for (int w = 0; w < kWords; ++w) result[w] = row.polynomial.words[w];
  }

 private:
  template <class Visit>
  POLYBATCH_INLINE static void each_bit(const Bits& bits, Visit visit) {
    for (int w = 0; w < kWords; ++w)
      for (u64 rest = bits.words[w]; rest != 0; rest &= rest - 1) visit(64 * w + __builtin_ctzll(rest));
  }

  POLYBATCH_INLINE static Row image(const Row& row, const u64* matrix) {
    Row next{};
    each_bit(row.vector, [&](int i) { next.vector.add(matrix + std::ptrdiff_t{i} * kWords); });
    for (int w = 0; w < kWords; ++w)
      next.polynomial.words[w] =
          row.polynomial.words[w] << 1 | (w > 0 ? row.polynomial.words[w - 1] >> 63 : 0);
    return next;
  }

  /// Returns the lowest bit that is left of the vector, or -1.
  POLYBATCH_INLINE static int reduce(Row& row, const Row* basis, const Bits& pivots) {
    int lowest = -1;
    for (int w = 0; w < kWords; ++w) {
      while (const u64 hits = row.vector.words[w] & pivots.words[w]) {
        const Row& other = basis[64 * w + __builtin_ctzll(hits)];
        row.vector.add(other.vector.words), row.polynomial.add(other.polynomial.words);
      }
      if (lowest < 0 && row.vector.words[w] != 0) lowest = 64 * w + __builtin_ctzll(row.vector.words[w]);
    }
    return lowest;
  }
};

}  // namespace polybatch::kernels
