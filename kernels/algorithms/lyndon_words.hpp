// Which exponents k the unordered search over Z_p takes. As in necklaces.hpp, each irreducible polynomial
// comes from the one k whose n digits in base p are a Lyndon word, and is primitive if k is coprime to p^n
// - 1.
//
// Both conditions rule out the k whose remainder modulo some period is at most some bound. For a prime the
// bound is 0. For the suffix of s digits, the period is p^s and the bound is the prefix of that length.
#pragma once
#include "kernels/odd_generator.hpp"

namespace polybatch::kernels {

/// The first block from this one on that may hold a Lyndon word. Where a digit first falls below the one a
/// period before it, none comes before the periodic continuation.
POLYBATCH_INLINE u64 next_live_block(const Exponents& exponents, u64 block) {
  const int n = exponents.degree;
  u64 digits[Exponents::kMaxDegree], rest = block * exponents.span();
  for (int i = n - 1; i > 0; --i, rest /= exponents.p) digits[i] = rest % exponents.p;
  digits[0] = rest;
  int period = 1, i = 1;
  for (; i < n && digits[i] >= digits[i - period]; ++i)
    if (digits[i] > digits[i - period]) period = i + 1;
  for (; i < n; ++i) digits[i] = digits[i - period];
  u64 k = 0;
  for (i = 0; i < n; ++i) k = k * exponents.p + digits[i];
  return k / exponents.span();
}

/// A bit for each exponent of a block, which is cleared once it is ruled out.
class ExponentSieve {
 public:
  POLYBATCH_INLINE ExponentSieve(u64 first, u64 span) : first_(first), span_(static_cast<Signed>(span)) {
    POLYBATCH_UNROLL
    for (u64& word : open_) word = ~u64{0};
  }

  /// Rules out those from offset `from` to `to` whose remainder is below `bound`. Returns whether that is
  /// all.
  POLYBATCH_INLINE bool strike(const Exponents::Period& period, u64 bound, u64 from, u64 to) {
    const auto length = static_cast<Signed>(period.length);
    const auto width = static_cast<Signed>(least(bound, period.length));
    const auto begin = static_cast<Signed>(from), end = least(static_cast<Signed>(to), span_);
    auto rest = static_cast<Signed>(first_ % period.length);
    if (rest >= width && rest + end <= length) return false;
    const bool whole = begin == 0 && end == span_;
    if (whole && rest + end <= width) return true;
    const u64 pattern = period.comb * below(width);
    POLYBATCH_UNROLL
    for (int w = 0; w < 2 * Exponents::kWords; ++w) {
      if (64 * w >= end) break;
      const u64 struck = below(width - rest) | (length - rest < 64 ? pattern << (length - rest) : 0);
      open_[w] &= ~(whole ? struck : struck & below(end - 64 * w) & ~below(begin - 64 * w));
      rest += static_cast<Signed>(period.advance);
      rest -= rest >= length ? length : 0;
    }
    return false;
  }

  POLYBATCH_INLINE u64 word(int w) const { return open_[w]; }
  /// The bits of the odd exponents in two words.
  POLYBATCH_INLINE u64 odd_word(int w) const {
    return odd_bits(open_[2 * w]) | odd_bits(open_[2 * w + 1]) << 32;
  }

 private:
  using Signed = std::int64_t;

  POLYBATCH_INLINE static u64 below(Signed count) {
    return count >= 64 ? ~u64{0} : (u64{1} << most<Signed>(count, 0)) - 1;
  }

  POLYBATCH_INLINE static u64 odd_bits(u64 word) {
    word = word >> 1 & 0x5555555555555555;
    word = (word | word >> 1) & 0x3333333333333333;
    word = (word | word >> 2) & 0x0f0f0f0f0f0f0f0f;
    word = (word | word >> 4) & 0x00ff00ff00ff00ff;
    word = (word | word >> 8) & 0x0000ffff0000ffff;
    return (word | word >> 16) & 0xffffffff;
  }

  u64 first_;
  Signed span_;
  u64 open_[2 * Exponents::kWords];
};

/// Sets, in kWords words, the lanes of a block whose k is taken.
POLYBATCH_INLINE void taken_lanes(const Exponents& exponents, u64 block, u64* lanes) {
  const int n = exponents.degree;
  const u64 span = exponents.span(), first = block * span;
  POLYBATCH_UNROLL
  for (int w = 0; w < Exponents::kWords; ++w) lanes[w] = 0;

  ExponentSieve sieve(first, span);
  POLYBATCH_ROLLED
  for (int s = n - 1; s > 0; --s) {
    // The bound is constant along a stretch, of which a block meets at most two.
    const u64 suffixes = exponents.powers[s].length, heads = exponents.powers[n - s].length;
    const u64 stretch = most(suffixes, heads), overlap = exponents.powers[most(2 * s - n, 0)].length;
    POLYBATCH_ROLLED
    for (u64 from = 0, number = first / stretch; from < span; ++number) {
      // A prefix that overlaps the suffix grows with it, by one in every `heads`.
      const u64 prefix = number * overlap, to = (number + 1) * stretch - first;
      if (sieve.strike(exponents.powers[s], prefix + prefix / (heads - 1) + 1, from, to)) return;
      from = to;
    }
  }
  POLYBATCH_ROLLED
  for (int i = 0; i < exponents.prime_count; ++i) sieve.strike(exponents.primes[i], 1, 0, span);
  POLYBATCH_UNROLL
  for (int w = 0; w < Exponents::kWords; ++w)
    lanes[w] = exponents.primitive ? sieve.odd_word(w) : sieve.word(w);
}

}  // namespace polybatch::kernels
