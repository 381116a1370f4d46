// Words to digits and back, 8 or 16 digits a step, with nothing beyond the baseline instruction set.
// Readers may look kPadding bytes past the digits, and writers may scribble that far.
#pragma once
#include <bit>
#include <cstring>

#include "host/core/field.hpp"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

namespace polybatch::digits {

static_assert(std::endian::native == std::endian::little);

inline constexpr std::size_t kPadding = 32;
inline constexpr Word kEachByte = 0x0101010101010101;

using Bytes = unsigned char __attribute__((vector_size(16)));
using HalfBytes = unsigned char __attribute__((vector_size(8)));
using Pairs = unsigned short __attribute__((vector_size(16)));
using Words = Word __attribute__((vector_size(16)));

template <class T>
T load(const char* from) {
  T value;
  std::memcpy(&value, from, sizeof value);
  return value;
}

template <class T>
void store(char* to, const T& value) {
  std::memcpy(to, &value, sizeof value);
}

/// How many of the 16 comparisons in `flags` hold before the first that fails.
template <class Flags>
unsigned leading(Flags flags) {
#ifdef __SSE2__
  return __builtin_ctz(~static_cast<unsigned>(_mm_movemask_epi8((__m128i)flags)));
#else
  const Words fails = ~(Words)flags;
  return (fails[0] != 0 ? std::countr_zero(fails[0]) : 64 + std::countr_zero(fails[1])) / 8;
#endif
}

/// The low byte of each pair; the high bytes are zero.
inline Word narrow(Pairs pairs) {
#ifdef __SSE2__
  return ((Words)_mm_packus_epi16((__m128i)pairs, (__m128i)pairs))[0];
#else
  return (Word) __builtin_convertvector(pairs, HalfBytes);
#endif
}

inline Pairs widen(Word bytes) {
#ifdef __SSE2__
  return (Pairs)_mm_unpacklo_epi8((__m128i)Words{bytes, 0}, _mm_setzero_si128());
#else
  return __builtin_convertvector((HalfBytes)bytes, Pairs);
#endif
}

inline bool is_decimal(char c) { return static_cast<unsigned char>(c - '0') < 10; }
inline bool is_letter(char c) { return static_cast<unsigned char>((c | 0x20) - 'a') < 26; }
inline bool is_hex(char c) { return is_decimal(c) || static_cast<unsigned char>((c | 0x20) - 'a') < 6; }

/// How many of the next 16 characters are digits.
inline unsigned count_decimal(const char* text) { return leading(load<Bytes>(text) - '0' <= 9); }
inline unsigned count_hex(const char* text) {
  const auto c = load<Bytes>(text);
  return leading((c - '0' <= 9) | ((c | 0x20) - 'a' <= 5));
}

/// The value of 1 to 16 hex digits.
inline Word read_hex(const char* text, unsigned count) {
  const auto c = load<Bytes>(text);
  const auto nibbles = (Pairs)((c + ((Bytes)((c & 0x40) == 0x40) & 9)) & 15);
  return __builtin_bswap64(narrow((nibbles << 4 | nibbles >> 8) & 0xff)) >> (64 - 4 * count);
}

inline const char* skip_hex(const char* text) {
  unsigned run = 0;
  while ((run = count_hex(text)) == 16) text += 16;
  return text + run;
}

/// The words of any number of hex digits, lowest first.
inline void read_hex_words(const char* text, std::size_t count, Word* words) {
  for (; count > 16; count -= 16) *words++ = read_hex(text + count - 16, 16);
  *words = read_hex(text, static_cast<unsigned>(count));
}

/// Writes the lowest 1 to 16 hex digits.
inline char* write_hex(char* out, Word value, unsigned count) {
  const Pairs bytes = widen(__builtin_bswap64(value << (64 - 4 * count)));
  const auto nibbles = (Bytes)((bytes >> 4 | bytes << 8) & 0x0f0f);
  using Signed = signed char __attribute__((vector_size(16)));
  store(out, nibbles + '0' + ((Bytes)((Signed)nibbles > 9) & ('a' - '9' - 1)));
  return out + count;
}

inline char* write_hex(char* out, Word value) {
  return write_hex(out, value, static_cast<unsigned>(std::bit_width(value | 1) + 3) / 4);
}

/// The value of 1 to 8 decimal digits: neighbours are joined into pairs, fours and then all eight.
inline Word read_eight(const char* text, unsigned count) {
  Word v = load<Word>(text) << (64 - 8 * count) & 15 * kEachByte;
  v = (v * (10 << 8 | 1)) >> 8 & 0x00ff00ff00ff00ff;
  v = (v * (100 << 16 | 1)) >> 16 & 0x0000ffff0000ffff;
  return (v * (Word{10000} << 32 | 1)) >> 32;
}

/// Reads a decimal number and returns its end, or null if there is none or it does not fit a word.
inline const char* read_decimal(const char* text, Word& value) {
  constexpr Word k1e8 = 100000000;
  const unsigned count = count_decimal(text);
  if (count == 0) return nullptr;
  if (count <= 8) return value = read_eight(text, count), text + count;
  value = read_eight(text, count - 8) * k1e8 + read_eight(text + count - 8, 8);
  if (count < 16) return text + count;
  for (text += 16; is_decimal(*text); ++text)
    if (__builtin_mul_overflow(value, 10, &value) || __builtin_add_overflow(value, *text - '0', &value))
      return nullptr;
  return text;
}

/// The eight digits of a value below 10^8, one a byte: the reverse of read_eight().
inline Word spread_eight(Word value) {
  const Word fours = value / 10000 | (value % 10000) << 32;
  const Word hundreds = (fours * 10486) >> 20 & 0x0000007f0000007f;
  const Word pairs = hundreds | (fours - 100 * hundreds) << 16;
  const Word tens = (pairs * 103) >> 10 & 0x000f000f000f000f;
  return tens | (pairs - 10 * tens) << 8;
}

inline char* write_decimal(char* out, Word value) {
  constexpr Word k1e8 = 100000000, kZeros = '0' * kEachByte;
  const auto head = [&](Word part) {
    const Word spread = spread_eight(part);
    const int skipped = std::countr_zero(spread | Word{1} << 56) / 8;
    store(out, (spread | kZeros) >> 8 * skipped);
    out += 8 - skipped;
  };
  const auto tail = [&](Word part) { store(out, spread_eight(part) | kZeros), out += 8; };
  if (value < k1e8) {
    head(value);
  } else if (value < 100 * k1e8) {  // as most coefficients of 32 bits are
    const Word top = value / k1e8, tens = top * 103 >> 10;
    *out = static_cast<char>('0' + tens);
    out += tens != 0 ? 1 : 0;
    *out++ = static_cast<char>('0' + top - 10 * tens);
    tail(value % k1e8);
  } else if (value < k1e8 * k1e8) {
    head(value / k1e8), tail(value % k1e8);
  } else {
    head(value / (k1e8 * k1e8)), tail(value / k1e8 % k1e8), tail(value % k1e8);
  }
  return out;
}

}  // namespace polybatch::digits
