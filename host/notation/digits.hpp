// Words to digits and back, 4 to 16 digits a step, with nothing beyond the baseline instruction set.
// Readers may look kPadding bytes past the digits, and writers may scribble that far.
#pragma once
#include <array>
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
inline constexpr std::uint32_t k1e4 = 10000, k1e8 = k1e4 * k1e4;

using Bytes = unsigned char __attribute__((vector_size(16)));
using SignedBytes = signed char __attribute__((vector_size(16)));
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

/// The 16 comparisons in `flags`, with kFlagBits equal bits for each.
#ifdef __SSE2__
inline constexpr unsigned kFlagBits = 1;
inline Word bits_of(SignedBytes flags) { return static_cast<unsigned>(_mm_movemask_epi8((__m128i)flags)); }
#else
// Half of each byte: one narrowing shift on NEON.
inline constexpr unsigned kFlagBits = 4;
inline Word bits_of(SignedBytes flags) {
  return (Word) __builtin_convertvector((Pairs)flags >> 4, HalfBytes);
}
#endif

/// How many of the 16 comparisons in `flags` hold before the first that fails.
template <class Flags>
unsigned leading(Flags flags) {
  const Word bits = bits_of((SignedBytes)flags);
  return kFlagBits == 1 ? __builtin_ctz(~static_cast<unsigned>(bits)) : std::countr_one(bits) / kFlagBits;
}

template <class Flags>
bool all(Flags flags) {
#ifdef __SSE2__
  return _mm_movemask_epi8((__m128i)flags) == 0xffff;
#else
  return leading(flags) == 16;
#endif
}

/// Which bytes are among the `count` from `first` on. SSE2 has only signed comparisons.
inline SignedBytes within(Bytes c, unsigned char first, int count) {
  return static_cast<signed char>(count - 128) > (SignedBytes)(c + static_cast<unsigned char>(128 - first));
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

inline SignedBytes hex_letters(Bytes c) { return within(c | 0x20, 'a', 6); }
inline SignedBytes hex_digits(Bytes c) { return within(c, '0', 10) | hex_letters(c); }

/// How many of the next 16 characters are digits.
inline unsigned count_decimal(const char* text) { return leading(within(load<Bytes>(text), '0', 10)); }
inline unsigned count_hex(const char* text) { return leading(hex_digits(load<Bytes>(text))); }

/// The value of 1 to 16 hex digits.
inline Word read_hex(const char* text, unsigned count) {
  const auto c = load<Bytes>(text);
  const auto nibbles = (Pairs)((c + ((Bytes)hex_letters(c) & 9)) & 15);
  return __builtin_bswap64(narrow((nibbles << 12 | nibbles) >> 8)) >> (64 - 4 * count);
}

inline const char* skip_hex(const char* text) {
  unsigned run = 0;
  while ((run = count_hex(text)) == 16) text += 16;
  return text + run;
}

/// Whether hex digits with no 0x before them start as 0b10 and 0B10 do, which may mean binary.
inline bool starts_as_binary(const char* text) {
  return (load<std::uint32_t>(text) | 0x01012000) == ('0' | 'b' << 8 | '1' << 16 | '1' << 24);
}

/// The words of any number of hex digits, lowest first.
inline void read_hex_words(const char* text, std::size_t count, Word* words) {
  for (; count > 16; count -= 16) *words++ = read_hex(text + count - 16, 16);
  *words = read_hex(text, static_cast<unsigned>(count));
}

inline Bytes sixteen_hex(Word value) {
  const Pairs bytes = widen(__builtin_bswap64(value));
  const auto nibbles = (Bytes)((bytes >> 4 | bytes << 8) & 0x0f0f);
  return nibbles + '0' + ((Bytes)((SignedBytes)nibbles > 9) & ('a' - '9' - 1));
}

/// Writes the lowest 1 to 16 hex digits.
inline char* write_hex(char* out, Word value, unsigned count) {
  store(out, sixteen_hex(value << (64 - 4 * count)));
  return out + count;
}

inline unsigned hex_length(Word value) { return static_cast<unsigned>(std::bit_width(value | 1) + 3) / 4; }

inline char* write_hex(char* out, Word value) { return write_hex(out, value, hex_length(value)); }

/// The value of 1 to 8 decimal digits: neighbours are joined into pairs, fours and then all eight.
inline Word read_eight(const char* text, unsigned count) {
  Word v = load<Word>(text) << (64 - 8 * count) & 15 * kEachByte;
  v = (v * (10 << 8 | 1)) >> 8 & 0x00ff00ff00ff00ff;
  v = (v * (100 << 16 | 1)) >> 16 & 0x0000ffff0000ffff;
  return (v * (Word{10000} << 32 | 1)) >> 32;
}

/// The value of 9 to 16 decimal digits.
inline Word read_sixteen(const char* text, unsigned count) {
#ifdef __SSE2__
  // The same steps on two words at once.
  const Words halves{load<Word>(text) << (128 - 8 * count), load<Word>(text + count - 8)};
  const auto pairs = (__m128i)((Pairs)(halves & 15 * kEachByte) * (10 << 8 | 1) >> 8);
  const __m128i fours = _mm_madd_epi16(pairs, _mm_set1_epi32(1 << 16 | 100));
  const Word eights =
      ((Words)_mm_madd_epi16(_mm_packs_epi32(fours, fours), _mm_set1_epi32(1 << 16 | 10000)))[0];
  return (eights & 0xffffffff) * k1e8 + (eights >> 32);
#else
  return read_eight(text, count - 8) * k1e8 + read_eight(text + count - 8, 8);
#endif
}

/// Reads a decimal number and returns its end, or null if there is none or it does not fit a word.
[[gnu::always_inline]] inline const char* read_decimal(const char* text, Word& value) {
  const unsigned count = count_decimal(text);
  if (count - 1 < 8) return value = read_eight(text, count), text + count;
  if (count == 0) return nullptr;
  value = read_sixteen(text, count);
  if (count < 16) return text + count;
  for (text += 16; is_decimal(*text); ++text)
    if (__builtin_mul_overflow(value, 10, &value) || __builtin_add_overflow(value, *text - '0', &value))
      return nullptr;
  return text;
}

/// The text of each number below 10^4, with its leading zeros.
extern const std::array<std::uint32_t, k1e4> kFourDigits;

// Groups of digits: with their leading zeros, and the first of a number without.
[[gnu::always_inline]] inline char* write_four(char* out, Word part) {
  return store(out, kFourDigits[part]), out + 4;
}
[[gnu::always_inline]] inline char* write_eight(char* out, std::uint32_t part) {
  return write_four(write_four(out, part / k1e4), part % k1e4);
}
[[gnu::always_inline]] inline char* write_head(char* out, Word part) {
  const std::uint32_t four = kFourDigits[part];
  const unsigned zero_bits = __builtin_ctz((four & 0x0f0f0f) | 1 << 24) & 24;
  return store(out, four >> zero_bits), out + (4 - zero_bits / 8);
}

[[gnu::always_inline]] inline char* write_decimal(char* out, Word value) {
  if (value < k1e4) return write_head(out, value);
  if (value < k1e8) return write_four(write_head(out, value / k1e4), value % k1e4);
  const Word high = value / k1e8;
  out = high < k1e4   ? write_head(out, high)
        : high < k1e8 ? write_four(write_head(out, high / k1e4), high % k1e4)
                      : write_eight(write_head(out, high / k1e8), high % k1e8);
  return write_eight(out, value - high * k1e8);
}

}  // namespace polybatch::digits
