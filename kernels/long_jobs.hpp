// What the host asks of the kernels for one long polynomial over GF(2). The lengths of rows are multiples of
// kLongUnit words, and they are fastest when aligned to that.
#pragma once
#include "kernels/common.hpp"

namespace polybatch::kernels {

inline constexpr int kLongUnit = 4, kLongPadding = 4 * kLongUnit;

/// A modulus f with few terms, laid out for Montgomery's reduction by R = x^(64 words). The multiplier m is
/// found a tile at a time from the bottom, so every term but the constant must lie beyond the first tile.
struct SparseModulus {
  /// The terms x^(8 offsets[t] + shift), for t from `first` up to `end`, which reach the tile at word `tile`.
  struct Run {
    int tile, shift, first, end;  // the shift is 1 to 8
  };

  int words;       // of a residue: whole tiles, and an even number of vectors
  int tile_words;  // one vector or four
  const int* offsets;
  const Run* runs;  // by tile, and then one with a negative tile
  u64* multiplier;  // scratch, with kLongPadding zeros on either side
};

/// x^degree + x^(2 half_middle) + 1, of odd degree. Of such a trinomial and its reciprocal, one has this
/// form.
struct OddTrinomial {
  static constexpr int kLeastHalfMiddle = 64 * (kLongUnit + 1);

  int degree, half_middle;
  u64* root;  // scratch: zeros for a residue, with kLongPadding more on either side
};

/// The scratch of LongKernels::multiply.
POLYBATCH_INLINE constexpr int karatsuba_scratch_words(int words) { return 4 * words + 128 * kLongUnit; }

struct LongKernels {
  int vector_words;  // 0 without a carry-less instruction, and then there are none of these
  /// This and the next write 2 * words words.
  void (*multiply)(const u64* a, const u64* b, int words, u64* product, u64* scratch);
  void (*square)(const u64* a, int words, u64* product);
  /// r = product / R mod f.
  void (*fold)(const SparseModulus& f, const u64* product, u64* r);
  /// r = r^2 / R mod f, so many times over.
  void (*fold_squares)(const SparseModulus& f, u64* r, int times);
  /// The same with R = x^degree. After its words, r has kLongPadding zeros.
  void (*trinomial_squares)(const OddTrinomial& f, u64* r, int times);
  /// A faster multiply() for multiples of 2 kLongUnit words, if the processor has one.
  decltype(multiply) wide_multiply = nullptr;

  POLYBATCH_INLINE auto multiply_for(int words) const {
    return wide_multiply != nullptr && words % (2 * kLongUnit) == 0 ? wide_multiply : multiply;
  }
};

}  // namespace polybatch::kernels
