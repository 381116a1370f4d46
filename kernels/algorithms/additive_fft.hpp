// Long products over GF(2) in quasi-linear time, by Cantor's additive transform over GF(2^64).
//
// With y = x^64, an operand is A(y) + x^32 B(y), whose coefficients have 32 bits, so that their products fit
// the field without reduction. A point of the transform holds a value of A and one of B.
//
// Point j is the sum of the basis elements b_i at the bits of j, where b_0 = 1 and b_i = b_(i+1)^2 + b_(i+1).
// The k-th iterate s_k of y^2 + y takes point j to point j >> k, and has the term y^(2^i) just where k has
// every bit of i. So a remainder splits in two by a division that is only xors, and one product a point.
#pragma once
#include "kernels/jobs.hpp"

namespace polybatch::kernels {

/// A product modulo x^64 + x^4 + x^3 + x + 1. `Ops` is that of PackedRing.
template <class Ops, class Vector = typename Ops::Vector>
POLYBATCH_INLINE Vector field_product(Vector a, Vector b) {
  const Vector tail = Vector{} + 0x1b;
  typename Ops::Sum product{}, folded{};
  Ops::accumulate(product, a, b);
  Ops::accumulate(folded, Ops::halves(product).high, tail);
  Ops::accumulate(product, Ops::halves(folded).high, tail);
  return Ops::halves(product).low ^ Ops::halves(folded).low;
}

/// `Ops` has one or two lanes, and `WordOps` one.
template <class Ops, class WordOps>
class AdditiveFft {
  using Vector = typename Ops::Vector;
  static constexpr int kMaxLevels = 32, kLanes = sizeof(Vector) / 8;

 public:
  /// Writes all f.size + g.size words of the product. `scratch` has 4 words for each point.
  POLYBATCH_FUNCTION static void multiply(Words f, Words g, u64* product, u64* scratch) {
    const int words = f.size + g.size, levels = bit_length(words - 1);
    const std::size_t points = std::size_t{1} << levels;
    AdditiveFft fft;
    u64 *const a = scratch, *const b = scratch + 2 * points;
    fft.evaluate(f, levels, a);
    fft.evaluate(g, levels, b);

    u64 y = 0;
    for (std::size_t j = 0; j < points; y ^= fft.steps_[__builtin_ctzll(++j)]) {
      const u64 *const right = b + 2 * j, low = a[2 * j], high = a[2 * j + 1];
      const u64 lows = mul(low, right[0]), highs = mul(high, right[1]);
      a[2 * j] = lows ^ mul(highs, y);
      a[2 * j + 1] = mul(low ^ high, right[0] ^ right[1]) ^ lows ^ highs;
    }

    fft.backward(a, levels - 1, 0);
    for (std::ptrdiff_t j = 0; j < words; ++j)
      product[j] = a[2 * j] ^ a[2 * j + 1] << 32 ^ (j > 0 ? a[2 * j - 1] >> 32 : 0);
  }

 private:
  POLYBATCH_FUNCTION AdditiveFft() {
    u64 element = u64{1} << 61;  // its trace is 1, so it is a b_63
    for (int i = 63; i >= 0; --i, element ^= mul(element, element))
      if (i <= kMaxLevels) steps_[i] = element;
    for (int i = 1; i <= kMaxLevels; ++i) steps_[i] ^= steps_[i - 1];
  }

  POLYBATCH_INLINE static u64 mul(u64 a, u64 b) { return field_product<WordOps>(a, b); }

  POLYBATCH_FUNCTION void evaluate(Words f, int levels, u64* values) {
    for (std::ptrdiff_t j = 0; j < std::ptrdiff_t{1} << levels; ++j) {
      const u64 word = j < f.size ? f.data[j] : 0;
      values[2 * j] = static_cast<u32>(word);
      values[2 * j + 1] = word >> 32;
    }
    forward(values, levels - 1, 0, f.size);
  }

  /// Point 2 * block. Each level must ask for its blocks in order.
  POLYBATCH_INLINE Vector twiddle(int k, u32 block) {
    twiddles_[k] = block == 0 ? 0 : twiddles_[k] ^ steps_[__builtin_ctz(block) + 1] ^ 1;
    return Vector{} + twiddles_[k];
  }

  /// From the remainder modulo s_(k+1) - point `block`, which has `length` terms, to its 2^(k+1) values.
  POLYBATCH_FUNCTION void forward(u64* values, int k, u32 block, int length) {
    const std::size_t half = std::size_t{2} << k;
    const Vector factor = twiddle(k, block);
    if (length > 1 << k) {
      divide_quarter(values + half / 2, k);
      divide_quarter(values, k);
      each_pair(values, half, [factor](Vector& low, Vector& high) POLYBATCH_INLINE_LAMBDA {
        low ^= field_product<Ops>(high, factor);
        high ^= low;
      });
    } else {
      each_pair(values, half, [](Vector& low, Vector& high) POLYBATCH_INLINE_LAMBDA { high = low; });
    }
    if (k == 0) return;
    forward(values, k - 1, 2 * block, length);
    forward(values + half, k - 1, 2 * block + 1, length);
  }

  POLYBATCH_FUNCTION void backward(u64* values, int k, u32 block) {
    const std::size_t half = std::size_t{2} << k;
    if (k > 0) {
      backward(values, k - 1, 2 * block);
      backward(values + half, k - 1, 2 * block + 1);
    }
    each_pair(values, half, [factor = twiddle(k, block)](Vector& low, Vector& high) POLYBATCH_INLINE_LAMBDA {
      high ^= low;
      low ^= field_product<Ops>(high, factor);
    });
    divide_quarter(values, k);
    divide_quarter(values + half / 2, k);
  }

  /// Adds the lower terms of s_k, times the 2^(k-1) terms of the quotient that stand 2^k above `values`.
  POLYBATCH_INLINE static void divide_quarter(u64* values, int k) {
    const std::size_t half = std::size_t{2} << k;
    for (int i = k; i != 0;) {
      i = (i - 1) & k;
      u64* const to = values + (std::size_t{2} << i);
      if (k == 1) {
        add<2>(to, values + half, half / 2);
      } else {
        add<4>(to, values + half, half / 2);
      }
    }
  }

  template <int kWords>
  POLYBATCH_INLINE static void add(u64* to, const u64* from, std::size_t words) {
    using Block [[gnu::vector_size(8 * kWords)]] = u64;
    for (std::size_t j = 0; j < words; j += kWords) {
      Block sum, term;
      __builtin_memcpy(&sum, to + j, sizeof sum);
      __builtin_memcpy(&term, from + j, sizeof term);
      sum ^= term;
      __builtin_memcpy(to + j, &sum, sizeof sum);
    }
  }

  template <class Change>
  POLYBATCH_INLINE static void each_pair(u64* values, std::size_t half, Change change) {
    for (u64* at = values; at != values + half; at += kLanes) {
      Vector low, high;
      __builtin_memcpy(&low, at, sizeof low);
      __builtin_memcpy(&high, at + half, sizeof high);
      change(low, high);
      __builtin_memcpy(at, &low, sizeof low);
      __builtin_memcpy(at + half, &high, sizeof high);
    }
  }

  u64 steps_[kMaxLevels + 1];  // [i]: point j + point j - 1, where j ends in i zero bits
  u64 twiddles_[kMaxLevels] = {};
};

}  // namespace polybatch::kernels
