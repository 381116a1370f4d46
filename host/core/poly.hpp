// One polynomial, as words with the lowest degree first: 64 coefficients a word over GF(2), and one
// coefficient in 0..p-1 a word otherwise. The last word is never zero, so the zero polynomial is empty.
#pragma once
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "host/core/field.hpp"

namespace polybatch {

using Poly = std::vector<Word>;
using PolyView = std::span<const Word>;

inline constexpr std::int64_t kMaxDegree = 1 << 20;

/// The answer to "is it irreducible?" or "is it primitive?".
enum class Verdict : std::uint8_t { no = 0, yes = 1, unknown = 2 };

inline PolyView trimmed(std::span<const Word> words) {
  std::size_t size = words.size();
  while (size > 0 && words[size - 1] == 0) --size;
  return words.first(size);
}

inline void trim(Poly& f) { f.resize(trimmed(f).size()); }
inline Poly to_poly(PolyView f) { return {f.begin(), f.end()}; }

/// -1 for the zero polynomial.
inline std::int64_t degree(Field field, PolyView f) {
  const auto size = static_cast<std::int64_t>(f.size());
  return field.binary() && size > 0 ? 64 * size - 1 - std::countl_zero(f.back()) : size - 1;
}

/// The coefficient of x^k, which is 0 past the degree.
inline Word coefficient(Field field, PolyView f, std::size_t k) {
  if (field.binary()) return k / 64 < f.size() ? f[k / 64] >> (k % 64) & 1 : 0;
  return k < f.size() ? f[k] : 0;
}

/// Sets the coefficient of x^k, growing or trimming f to fit.
void set_coefficient(Field field, Poly& f, std::size_t k, Word value);

/// Orders polynomials by their value at x = p: negative, zero or positive.
int compare(PolyView f, PolyView g);

/// Steps to the next polynomial by value, which must need no more words.
inline void next_by_value(Field field, Poly& f) {
  const Word radix = field.binary() ? 0 : field.p();  // 0: a whole word
  for (std::size_t i = 0; i < f.size() && ++f[i] == radix; ++i) f[i] = 0;
}

inline Word reverse_bits(Word x) {
  x = (x >> 1 & 0x5555555555555555) | (x & 0x5555555555555555) << 1;
  x = (x >> 2 & 0x3333333333333333) | (x & 0x3333333333333333) << 2;
  x = (x >> 4 & 0x0f0f0f0f0f0f0f0f) | (x & 0x0f0f0f0f0f0f0f0f) << 4;
  return __builtin_bswap64(x);
}

/// x^deg(f) * f(1/x): the coefficients in reverse.
Poly reciprocal(Field field, PolyView f);

}  // namespace polybatch
