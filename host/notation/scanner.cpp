#include "host/notation/scanner.hpp"

#include <algorithm>
#include <utility>

#include "host/notation/modular_ring.hpp"

namespace polybatch {
namespace {

using namespace digits;

constexpr auto kLimit = static_cast<Word>(kMaxDegree);

// Most exponents are short, and predicted branches read those sooner than a vector does.
const char* read_exponent(const char* text, Word& value) {
  if (!is_decimal(*text)) return nullptr;
  value = static_cast<Word>(*text++ - '0');
  for (; is_decimal(*text); ++text) {
    value = 10 * value + static_cast<Word>(*text - '0');
    if (value > kLimit) return nullptr;
  }
  return text;
}

// Takes "x^", an exponent of this many digits and " + ", with one comparison.
template <int kDigits>
[[gnu::always_inline]] inline bool match_term(const char*& text, Word& k) {
  constexpr Word kOnes = kEachByte >> (64 - 8 * kDigits) << 16;
  constexpr Word kPattern = 'x' | '^' << 8 | '0' * kOnes | Word{0x20'2b'20} << (16 + 8 * kDigits);
  constexpr Word kFixed = (~Word{0} >> (24 - 8 * kDigits)) ^ 15 * kOnes;
  const Word values = load<Word>(text) ^ kPattern;
  if (((values | (values + 6 * kOnes)) & kFixed) != 0) return false;  // adding 6 carries out of 10 to 15
  k = 0;
  for (int i = 0; i < kDigits; ++i) k = 10 * k + (values >> (16 + 8 * i) & 15);
  text += kDigits + 5;
  return true;
}

constexpr std::uint32_t kComma = ',' | ' ' << 8;
constexpr std::size_t kAhead = 512;

// The end of a coefficient below p that is followed by ", ", or null.
[[gnu::always_inline]] inline const char* read_listed(const char* text, Word p, Word& c) {
  const char* end = read_decimal(text, c);
  return end != nullptr && c < p && load<std::uint16_t>(end) == kComma ? end : nullptr;
}

// Finds up to kAhead commas, in the whole vectors of text that hold nothing else but digits and spaces.
// `commas` has room for 16 more. Returns how many.
std::size_t find_commas(const char* text, const char** commas) {
  constexpr Word kFirstBits = ~Word{0} / ((1 << kFlagBits) - 1);
  std::size_t count = 0;
  for (; count < kAhead; text += 16) {
    const auto bytes = load<Bytes>(text);
    const auto is_comma = (SignedBytes)(bytes == ',');
    if (!all(is_comma | (SignedBytes)(bytes == ' ') | within(bytes, '0', 10))) break;
    // Two at a time, so that a branch need not guess how many there are.
    Word bits = bits_of(is_comma) & kFirstBits;
    do {
      for (int k = 0; k < 2; ++k, bits &= bits - 1) {
        commas[count] = text + __builtin_ctzll(bits | Word{1} << 15 * kFlagBits) / kFlagBits;
        count += bits != 0;
      }
    } while (bits != 0);
  }
  return std::min(count, kAhead);
}

// Takes up to kAhead coefficients below p that are each followed by ", ", and returns how many. With the
// commas found first, a number need not wait for the length of the one before it.
std::size_t take_ahead(const char*& text, Word p, Word* to) {
  const char* commas[kAhead + 16];
  const char* next = text;
  std::size_t k = 0;
  for (const std::size_t count = find_commas(text, commas); k < count; next = commas[k++] + 2)
    if (read_listed(next, p, to[k]) == nullptr) break;
  return text = next, k;
}

// The same one by one, until `to` reaches `limit`.
const char* take_listed(const char* text, Word p, Word*& to, const Word* limit) {
  Word* at = to;
  if (p < 10) {
    // Anything but a digit and the comma leaves a number of 10 or more.
    for (Word c = 0; at != limit && (c = (load<std::uint32_t>(text) & 0xffffff) ^ ('0' | kComma << 8)) < p;
         text += 3)
      *at++ = c;
  } else {
    for (Word c = 0; at != limit; *at++ = c) {
      const char* end = read_listed(text, p, c);
      if (end == nullptr) break;
      text = end + 2;
    }
  }
  to = at;
  return text;
}

}  // namespace

Word* Scanner::resize(std::size_t words) {
  if (words > words_.size()) words_.resize(words + words / 4);
  size_ = words;
  return words_.data();
}

void Scanner::extend(std::size_t words) {
  const std::size_t old = size_;
  if (words > old) std::fill_n(resize(words) + old, words - old, 0);
}

bool Scanner::flip(Word k) {
  if (k / 64 >= size_) extend(k / 64 + 1);
  return ((words_[k / 64] ^= Word{1} << k % 64) >> k % 64 & 1) != 0;
}

void Scanner::shift_in_one() {
  extend(size_ + 1);
  Word carry = 1;
  for (std::size_t i = 0; i < size_; ++i) carry = std::exchange(words_[i], words_[i] << 1 | carry) >> 63;
}

const char* Scanner::scan(const char* text) {
  size_ = 0;
  const char* end = by_notation(text);
  return size_ < kLimit / 64 || degree(field_, value()) <= kMaxDegree ? end : nullptr;
}

const char* Scanner::by_notation(const char* text) {
  switch (notation_) {
    case Notation::automatic: return automatic(text);
    case Notation::poly: return terms(text);
    case Notation::hex: return hex(text);
    case Notation::bin:
    case Notation::oct: return radix_prefix(text) == 'x' ? hex(text) : bits(text);
    case Notation::integer: return integer(text);
    case Notation::coeffs:
    case Notation::coeffs_asc: return coefficients(text);
    case Notation::exponents:
    case Notation::taps: return exponents(text);
    case Notation::koopman:
    case Notation::normal:
    case Notation::reversed:
    case Notation::reflected: return crc(text);
    case Notation::sobol: return sobol(text);
  }
  return nullptr;
}

const char* Scanner::automatic(const char* text) {
  if (const char prefix = radix_prefix(text); prefix != 0)
    return !field_.binary() ? nullptr : prefix == 'x' ? hex(text) : bits(text);
  return terms(text);
}

// "x^63 + x^9 + ": the run of terms that canonical text over GF(2) consists of, below degree 1000.
const char* Scanner::binary_terms(const char* text) {
  Word* words = resize(2);
  words[0] = words[1] = 0;
  for (Word k = 0; match_term<3>(text, k);) flip(k);
  words = words_.data();
  Word low = 0;  // in a register, since every term would wait for the last one's store
  for (Word k = 0; match_term<2>(text, k);) k < 64 ? low ^= Word{1} << k : words[1] ^= Word{1} << (k - 64);
  for (Word k = 0; match_term<1>(text, k);) low ^= Word{1} << k;
  words[0] ^= low;
  return text;
}

// "5*x^63 + x^9 + ": the same over Z_p.
const char* Scanner::modular_terms(const char* text) {
  for (const ModularRing ring{field_.p()};;) {
    const char* at = text;
    Word c = 1, k = 0;
    if (*at != 'x') {
      at = read_decimal(at, c);
      if (at == nullptr || c >= ring.p || *at != '*') return text;
      ++at;
    }
    if (!match_term<2>(at, k) && !match_term<3>(at, k) && !match_term<1>(at, k)) return text;
    if (k >= size_) extend(k + 1);
    words_[k] = ring.add(words_[k], c);
    text = at;
  }
}

// A sum of terms c*x^k, in any order, with or without the spaces and the star.
const char* Scanner::terms(const char* text) {
  const ModularRing ring{field_.p()};
  const char* const start = text;
  text = field_.binary() ? binary_terms(text) : modular_terms(text);
  char variable = text == start ? '\0' : 'x';
  bool minus = text == start && *text == '-';
  for (text += minus;;) {
    Word c = 1, k = 0;
    const bool number = is_decimal(*text);
    if (number) {
      text = read_decimal(text, c);
      if (text == nullptr) return nullptr;
      if (*text == '-' && variable == 0) return nullptr;  // perhaps a date
      if (text[0] != 'x' && variable == 0 && is_letter(text[0]) && text[1] != '^') return nullptr;  // 1021h
      if (c >= ring.p) {
        if (notation_ == Notation::automatic && variable == 0 && *text != '*') return nullptr;
        c %= ring.p, reduced_ = true;
      }
      if (*text == '*') {
        if (!is_letter(*++text)) return nullptr;
      }
    }
    if (is_letter(*text)) {
      // A variable e could be the e of 1e+18.
      if (*text != variable && (variable != 0 || (*text | 0x20) == 'e')) return nullptr;
      variable = *text++;
      k = 1;
      const int sign = *text == '^' ? 1 : text[0] == '*' && text[1] == '*' ? 2 : 0;
      if (sign != 0) text = read_exponent(text + sign, k);
      if (text == nullptr) return nullptr;
    } else if (!number) {
      return nullptr;
    }
    if (field_.binary()) {
      if (c != 0) flip(k);
    } else {
      if (k >= size_) extend(k + 1);
      words_[k] = ring.add(words_[k], minus ? ring.negate(c) : c);
    }
    const char* next = skip_spaces(text);
    if (*next != '+' && *next != '-') return text;
    minus = *next == '-';
    text = skip_spaces(next + 1);
  }
}

const char* Scanner::hex(const char* text) {
  if (radix_prefix(text) == 'x') {
    text += 2;
  } else if (starts_as_binary(text)) {
    return nullptr;
  }
  const char* end = skip_hex(text);
  if (end == text) return nullptr;
  while (*text == '0' && text + 1 < end) ++text;
  const auto count = static_cast<std::size_t>(end - text);
  if (count > kLimit / 4 + 1) return nullptr;
  read_hex_words(text, count, resize((count + 15) / 16));
  return end;
}

const char* Scanner::bits(const char* text) {
  const char prefix = radix_prefix(text);
  if (prefix == 'b' || prefix == 'o') text += 2;
  const unsigned each = prefix == 'o' || (prefix != 'b' && notation_ == Notation::oct) ? 3 : 1;
  const auto greatest = static_cast<unsigned char>((1 << each) - 1);
  const char* end = text;
  for (unsigned run = 16; run == 16; end += run) run = leading(load<Bytes>(end) - '0' <= greatest);
  if (end == text) return nullptr;
  while (*text == '0' && text + 1 < end) ++text;
  if (static_cast<Word>(end - text - 1) * each > kLimit) return nullptr;
  extend(static_cast<std::size_t>(end - text) * each / 64 + 1);
  const char* at = end;
  Word k = 0;
  // The product gathers the low bit of eight bytes into the top byte.
  for (; each == 1 && at - text >= 8; at -= 8, k += 8)
    words_[k / 64] |= ((load<Word>(at - 8) & kEachByte) * 0x8040201008040201) >> 56 << k % 64;
  while (at-- != text)
    for (unsigned bit = 0; bit < each; ++bit, ++k)
      words_[k / 64] |= static_cast<Word>(*at >> bit & 1) << k % 64;
  return end;
}

const char* Scanner::integer(const char* text) {
  Word number = 0;
  const char* end = read_decimal(text, number);
  if (field_.binary()) return *resize(1) = number, end;
  Word* words = resize(64);
  for (size_ = 0; number != 0; number /= field_.p()) words[size_++] = number % field_.p();
  return end;
}

// In brackets, with a comma or spaces between the numbers.
const char* Scanner::coefficients(const char* text) {
  if (*text != '[') return nullptr;
  const ModularRing ring{field_.p()};
  std::size_t count = 0;
  text = skip_spaces(text + 1);
  for (std::size_t taken = kAhead; ring.p >= 10 && taken == kAhead && count <= kLimit; count += taken)
    taken = take_ahead(text, ring.p, resize(count + kAhead) + count);
  while (*text != ']') {
    if (count == words_.size()) {
      if (count > 2 * kLimit) return nullptr;
      resize(count + 64);
    }
    Word* next = words_.data() + count;
    text = skip_spaces(take_listed(text, ring.p, next, &words_.back()));
    count = static_cast<std::size_t>(next - words_.data());
    if (*text == ']') break;

    const bool minus = *text == '-';
    Word c = 0;
    text = read_decimal(text + (minus ? 1 : 0), c);
    if (text == nullptr) return nullptr;
    if (c >= ring.p) c %= ring.p, reduced_ = true;
    words_[count++] = minus ? ring.negate(c) : c;
    if (*text == ',' || *text == ' ') {
      text = skip_spaces(text);
      if (*text == ',') text = skip_spaces(text + 1);
    } else if (*text != ']') {
      return nullptr;
    }
  }
  Word* words = resize(count);
  if (notation_ == Notation::coeffs) std::reverse(words, words + count);
  if (field_.binary()) {
    size_ = (count + 63) / 64;
    for (std::size_t i = 0; i < size_; ++i) {
      Word packed = 0;
      for (std::size_t k = std::min(count, 64 * i + 64); k-- > 64 * i;) packed = 2 * packed + words[k];
      words[i] = packed;
    }
  }
  return text + 1;
}

const char* Scanner::exponents(const char* text) {
  if (notation_ == Notation::taps) flip(0);
  while (true) {
    Word k = 0;
    text = read_exponent(text, k);
    if (text == nullptr || !flip(k)) return nullptr;
    if (*text != ',') return text;
    text = skip_spaces(text + 1);
  }
}

const char* Scanner::crc(const char* text) {
  const char* end = hex(text);
  if (end == nullptr) return nullptr;
  if (notation_ == Notation::koopman) return shift_in_one(), end;
  if (degree(field_, value()) >= width_) return nullptr;
  if (notation_ != Notation::normal) {
    for (int low = 0, high = width_ - 1; low < high; ++low, --high) {
      const PolyView f(words_.data(), size_);
      if (coefficient(field_, f, low) != coefficient(field_, f, high)) flip(low), flip(high);
    }
  }
  if (notation_ != Notation::reflected) flip(width_);
  return end;
}

const char* Scanner::sobol(const char* text) {
  Word n = 0;
  text = read_exponent(text, n);
  if (text == nullptr || *text != ' ') return nullptr;
  const char* end = integer(skip_spaces(text));
  if (degree(field_, value()) + 1 >= static_cast<std::int64_t>(n)) return nullptr;
  shift_in_one();
  flip(n);
  return end;
}

}  // namespace polybatch
