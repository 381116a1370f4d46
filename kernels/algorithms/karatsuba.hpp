// Products over GF(2) of tens to thousands of words, by Karatsuba's method. Operands split at whole vectors,
// so only the products at the leaves move anything between lanes.
#pragma once
#include "kernels/algorithms/word_vectors.hpp"

namespace polybatch::kernels {

template <class Ops>
class Karatsuba : WordVectors<Ops> {
  using Base = WordVectors<Ops>;
  using Base::kWords, Base::load, Base::store;
  using Vector = typename Ops::Vector;
  static constexpr int kLeaf = 4;  // vectors

 public:
  /// Each level takes twice its words, rounded up, from the scratch.
  static void multiply(const u64* a, const u64* b, int words, u64* product, u64* scratch) {
    if (words <= kLeaf * kWords) return leaf<kLeaf>(a, b, words / kWords, product);
    const int low = round_up(words, 2 * kWords) / 2, high = words - low;
    u64 *const a_sum = scratch, *const b_sum = a_sum + low, *const middle = b_sum + low;
    for (int i = 0; i < low; i += kWords) {
      store(a_sum + i, i < high ? load(a + i) ^ load(a + low + i) : load(a + i));
      store(b_sum + i, i < high ? load(b + i) ^ load(b + low + i) : load(b + i));
    }
    multiply(a, b, low, product, middle);
    multiply(a + low, b + low, high, product + 2 * low, middle);
    multiply(a_sum, b_sum, low, middle, middle + 2 * low);

    u64 *const second = product + low, *const third = second + low;
    for (int i = 0; i < low; i += kWords) {
      const Vector shared = load(second + i) ^ load(third + i);
      const Vector top = low + i < 2 * high ? load(third + low + i) : Vector{};
      store(second + i, shared ^ load(product + i) ^ load(middle + i));
      store(third + i, shared ^ top ^ load(middle + low + i));
    }
  }

  static void square(const u64* a, int words, u64* product) {
    for (int i = 0; i < words; i += kWords) {
      const Wide<Vector> spread = Base::squared(load(a + i));
      store(product + 2 * i, spread.low);
      store(product + 2 * i + kWords, spread.high);
    }
  }

 private:
  template <int kSize>
  POLYBATCH_INLINE static void leaf(const u64* a, const u64* b, int size, u64* product) {
    if constexpr (kSize > 1) {
      if (size < kSize) return leaf<kSize - 1>(a, b, size, product);
    }
    by_lanes<kSize>(a, b, product);
  }

  /// Horner's rule in x^64 over the lanes of a: each round multiplies all of b by one word of each vector.
  template <int kSize>
  static void by_lanes(const u64* a, const u64* b, u64* product) {
    Vector total[2 * kSize] = {};
    for (int lane = kWords - 1; lane >= 0; --lane) {
      Vector splats[kSize], vectors[kSize], below{};
      Wide<Vector> terms[2 * kSize] = {};
      POLYBATCH_UNROLL
      for (int i = 0; i < kSize; ++i) {
        splats[i] = Vector{} + a[i * kWords + lane];
        vectors[i] = load(b + i * kWords);
      }
      in_registers<kSize>(splats, vectors, terms);
      POLYBATCH_UNROLL
      for (int k = 0; k < 2 * kSize; ++k) {
        const Vector upper = total[k] ^ terms[k].high;
        total[k] = Base::raised(below, upper) ^ terms[k].low;
        below = upper;
      }
    }
    POLYBATCH_UNROLL
    for (int k = 0; k < 2 * kSize; ++k) store(product + k * kWords, total[k]);
  }

  /// Karatsuba's method again, down to single vectors. Writes 2 kSize - 1 terms.
  template <int kSize>
  POLYBATCH_INLINE static void in_registers(const Vector* splats, const Vector* b, Wide<Vector>* terms) {
    if constexpr (kSize == 1) {
      *terms = Base::times_word(*b, *splats);
    } else {
      constexpr int kLow = (kSize + 1) / 2, kHigh = kSize - kLow;
      Vector splat_sums[kLow], b_sums[kLow];
      Wide<Vector> middle[2 * kLow - 1];
      POLYBATCH_UNROLL
      for (int i = 0; i < kLow; ++i) {
        splat_sums[i] = i < kHigh ? splats[i] ^ splats[kLow + i] : splats[i];
        b_sums[i] = i < kHigh ? b[i] ^ b[kLow + i] : b[i];
      }
      in_registers<kLow>(splats, b, terms);
      terms[2 * kLow - 1] = Wide<Vector>{};
      in_registers<kHigh>(splats + kLow, b + kLow, terms + 2 * kLow);
      in_registers<kLow>(splat_sums, b_sums, middle);
      POLYBATCH_UNROLL
      for (int i = 0; i < 2 * kLow - 1; ++i)
        middle[i] = middle[i] ^ terms[i] ^ (i < 2 * kHigh - 1 ? terms[2 * kLow + i] : Wide<Vector>{});
      POLYBATCH_UNROLL
      for (int i = 0; i < 2 * kLow - 1; ++i) terms[kLow + i] = terms[kLow + i] ^ middle[i];
    }
  }
};

}  // namespace polybatch::kernels
