// Digits are stored many at a time, and `poly` text over GF(2) is copied from a table, four terms a step.
#include "host/notation/printer.hpp"

#include <array>

#include "host/notation/characters.hpp"
#include "host/notation/digits.hpp"
#include "host/notation/radix.hpp"
#include "polybatch/error.hpp"

namespace polybatch {
namespace {

using namespace digits;

// Room for the longest single word in any notation (64 terms), or for one term of any degree.
constexpr std::size_t kWordRoom = 7 * 64 + kPadding, kTermRoom = 64 + kPadding;
// Words and terms are printed in runs of this many, with one check for room.
constexpr std::size_t kRun = 32;

template <std::size_t N>
char* write(char* out, const char (&text)[N]) {
  std::memcpy(out, text, N - 1);
  return out + N - 1;
}

// Terms that are copied as one block. Each is followed by " + ", unless it is the last of a polynomial.
struct TermsText {
  char text[31];
  unsigned char size;

  char* write(char* out) const {
    const std::size_t length = size;
    std::memcpy(out, this, sizeof *this);
    return out + length;
  }
};

constexpr TermsText terms_text(Word word, bool last) {
  TermsText terms{};
  const auto put = [&](int c) { terms.text[terms.size++] = static_cast<char>(c); };
  if (word == 0 && last) put('0');
  while (word != 0) {
    const int k = 63 - std::countl_zero(word);
    word ^= Word{1} << k;
    put(k == 0 ? '1' : 'x');
    if (k > 1) put('^');
    if (k > 9) put('0' + k / 10);
    if (k > 1) put('0' + k % 10);
    if (word != 0 || !last) put(' '), put('+'), put(' ');
  }
  return terms;
}

// For each value of each hex digit of a word.
constexpr auto kDigitTexts = [] {
  std::array<TermsText, 16 * 16> table{};
  for (Word i = 0; i < table.size(); ++i) table[i] = terms_text(i % 16 << i / 16 * 4, false);
  return table;
}();

// Whole polynomials below degree 6, as nearly all gcds are.
constexpr auto kSmallTexts = [] {
  std::array<TermsText, 64> table{};
  for (Word i = 0; i < table.size(); ++i) table[i] = terms_text(i, true);
  return table;
}();

[[gnu::always_inline]] inline char* write_word_terms(char* out, Word word) {
  const TermsText* texts = kDigitTexts.data() + kDigitTexts.size();
  const int unused = std::countl_zero(word | 1) / 4;
  for (word <<= 4 * unused, texts -= 16 * unused; texts != kDigitTexts.data(); word <<= 4)
    out = (texts -= 16)[word >> 60].write(out);
  return out;
}

// Whole polynomials of one word over GF(2).
inline char* write_word_poly(char* out, Word word) {
  return word < kSmallTexts.size() ? kSmallTexts[word].write(out) : write_word_terms(out, word) - 3;
}
inline char* write_word_hex(char* out, Word word) {
  out = write(out, "0x");
  if (word > 0xff) return write_hex(out, word);
  // As nearly all gcds are. The low digit overwrites a high one of 0.
  const char* const names = "0123456789abcdef";
  *out = names[word >> 4];
  out += word > 0xf ? 1 : 0;
  *out = names[word & 0xf];
  return out + 1;
}

template <class Visit>
void for_each_exponent(PolyView f, std::size_t lowest_word, Visit visit) {
  for (std::size_t i = f.size(); i-- > lowest_word;) {
    for (Word word = f[i]; word != 0;) {
      const int bit = 63 - std::countl_zero(word);
      word ^= Word{1} << bit;
      visit(64 * i + static_cast<std::size_t>(bit));
    }
  }
}

void print_terms(Field field, PolyView f, Buffer& out) {
  if (f.empty()) return out.put('0');
  if (field.binary()) {
    for_each_exponent(
        f, 1, [&](Word k) { out.advance(write(write_decimal(write(out.room(kTermRoom), "x^"), k), " + ")); });
    out.advance(write_word_terms(out.room(kWordRoom), f[0]));
  } else {
    for (std::size_t k = f.size(); k > 0;) {
      char* at = out.room(kRun * kTermRoom);
      for (const std::size_t stop = k - std::min(k, kRun); k > stop;) {
        const Word c = f[--k];
        if (c == 0) continue;
        char* const after = write_decimal(at, c);
        *after = '*';
        at = k == 0 ? after : write(c == 1 ? at : after + 1, "x");
        if (k > 1) at = write_decimal(write(at, "^"), k);
        at = write(at, " + ");
      }
      out.advance(at);
    }
  }
  out.resize(out.size() - 3);
}

inline void print_hex(PolyView f, Buffer& out) {
  char* at = write_word_hex(out.room(16 * f.size() + kTermRoom), f.empty() ? 0 : f.back());
  for (std::size_t i = f.size(); i-- > 1;) at = write_hex(at, f[i - 1], 16);
  out.advance(at);
}

void print_bin(PolyView f, Buffer& out) {
  if (f.empty()) return out.put("0b0");
  char* at = write(out.room(64 * f.size() + kTermRoom), "0b");
  for (std::size_t i = f.size(); i-- > 0;) {
    const int skipped = i + 1 == f.size() ? std::countl_zero(f[i]) : 0;
    // The product puts bit 7 - j of a byte at the top of byte j.
    for (int byte = 0; byte < 8; ++byte)
      store(at + 8 * byte,
            (((f[i] << skipped >> (56 - 8 * byte) & 0xff) * 0x8040201008040201) >> 7 & kEachByte) |
                '0' * kEachByte);
    at += 64 - skipped;
  }
  out.advance(at);
}

void print_oct(PolyView f, Buffer& out) {
  const Field field;
  char* at = write(out.room(22 * f.size() + kTermRoom), "0o");
  for (auto k = static_cast<std::size_t>(std::max<std::int64_t>(degree(field, f), 0) / 3 + 1); k-- > 0;) {
    const auto bit = [&](std::size_t i) { return coefficient(field, f, 3 * k + i) << i; };
    *at++ = static_cast<char>('0' + bit(0) + bit(1) + bit(2));
  }
  out.advance(at);
}

void print_reflected(PolyView f, int width, Buffer& out) {
  if (degree(Field(), f) >= width)
    throw InputError("the reflected notation cannot express " + excerpt(format_poly(Field(), f)) +
                     " in the " + std::to_string(width) + " bits of --width; its degree is " +
                     std::to_string(degree(Field(), f)) +
                     ", so widen it, or use --to reversed to leave out the top term");
  if (width <= 64)
    return out.advance(
        write_word_hex(out.room(kTermRoom), f.empty() ? 0 : reverse_bits(f[0]) >> (64 - width)));
  Poly reflected;
  for_each_exponent(f, 0, [&](Word k) { set_coefficient(Field(), reflected, width - 1 - k, 1); });
  print_hex(reflected, out);
}

void print_integer(Field field, PolyView f, Buffer& out) {
  Word value = 0;
  bool fits = !field.binary() || f.size() <= 1;
  for (std::size_t i = f.size(); fits && i-- > 0;)
    fits = !__builtin_mul_overflow(value, field.p(), &value) && !__builtin_add_overflow(value, f[i], &value);
  if (!fits) return out.put(value_of_poly(field, f).get_str());
  out.advance(write_decimal(out.room(kTermRoom), value));
}

// `item(at, k)` writes the coefficient of x^k and ", ", in at most `each` bytes.
template <class Item>
[[gnu::flatten]] void print_list(std::size_t count, bool ascending, std::size_t each, Buffer& out,
                                 Item item) {
  char* at = write(out.room(each * count + kTermRoom), "[");
  if (ascending) {
    for (std::size_t k = 0; k < count; ++k) at = item(at, k);
  } else {
    for (std::size_t k = count; k-- > 0;) at = item(at, k);
  }
  out.advance(write(at - 2, "]"));
}

void print_coefficients(Field field, PolyView f, bool ascending, Buffer& out) {
  if (f.empty()) return out.put("[0]");
  const auto count = static_cast<std::size_t>(degree(field, f)) + 1;
  const auto digit = [](char* at, Word c) {
    return store(at, static_cast<std::uint32_t>(c) + ('0' | ',' << 8 | ' ' << 16)), at + 3;
  };
  if (field.binary()) {
    print_list(count, ascending, 3, out,
               [=](char* at, std::size_t k) { return digit(at, f[k / 64] >> k % 64 & 1); });
  } else if (field.p() < 10) {
    print_list(count, ascending, 3, out, [=](char* at, std::size_t k) { return digit(at, f[k]); });
  } else {
    print_list(count, ascending, 3 + std::bit_width(field.p()) / 3, out,
               [=](char* at, std::size_t k) { return write(write_decimal(at, f[k]), ", "); });
  }
}

void print_exponents(PolyView f, Word least, Buffer& out) {
  for_each_exponent(f, 0, [&](Word k) {
    if (k >= least) out.advance(write(write_decimal(out.room(kTermRoom), k), ","));
  });
  out.resize(out.size() - 1);
}

// Koopman, normal, reversed and Sobol: f without its top term, its constant term or both. n is at least 1,
// except for Koopman.
void print_shortened(PolyView f, Notation notation, Buffer& out) {
  const Field field;
  const auto n = static_cast<std::size_t>(degree(field, f));
  std::array<Word, 4> few{};
  Poly many(f.size() > few.size() ? f.size() : 0);
  const std::span<Word> rest(many.empty() ? few.data() : many.data(), f.size());
  if (notation == Notation::reversed) {
    for_each_exponent(f, 0, [&](Word k) {
      if (k < n) rest[(n - 1 - k) / 64] |= Word{1} << (n - 1 - k) % 64;
    });
  } else {
    std::ranges::copy(f, rest.begin());
    if (notation != Notation::koopman) rest.back() ^= Word{1} << n % 64;
    for (std::size_t i = 0; notation != Notation::normal && i < rest.size(); ++i)
      rest[i] = rest[i] >> 1 | (i + 1 < rest.size() ? rest[i + 1] << 63 : 0);
  }
  if (notation != Notation::sobol) return print_hex(trimmed(rest), out);
  out.advance(write(write_decimal(out.room(kTermRoom), n), " "));
  print_integer(field, trimmed(rest), out);
}

void require_expressible(PolyView f, Notation notation, int width) {
  using enum Notation;
  const char* cause = nullptr;
  if (f.empty()) {
    cause = "it has no terms";
  } else if ((notation == taps || notation == koopman || notation == sobol) && (f[0] & 1) == 0) {
    cause = "it has no constant term";
  } else if (notation != exponents && notation != koopman && f.size() == 1 && f[0] == 1) {
    cause = "its degree is 0";
  } else if (width != 0 && degree(Field(), f) != width) {
    cause = "its degree is not that of --width (if its top term is left out, add --from normal)";
  }
  if (cause != nullptr)
    throw InputError("the " + std::string(name_of(notation)) + " notation cannot express " +
                     excerpt(format_poly(Field(), f)) + ", as " + cause + "; use --to hex or --to poly");
}

// A run whose words all have one degree, as the results of a search do; otherwise null.
char* write_even_hex_lines(char* out, std::span<const Word, kRun> words) {
  const unsigned length = hex_length(words[0]), shift = 64 - 4 * length;
  if (length < 3) return nullptr;  // as for nearly all gcds
  Words changed{};
#pragma GCC unroll 16
  for (std::size_t i = 0; i < kRun; i += 2)
    changed |= load<Words>(reinterpret_cast<const char*>(&words[i])) ^ words[0];
  if ((changed[0] | changed[1]) >= std::bit_floor(words[0])) return nullptr;
  // Each line ends with the start of the next.
  const auto line = [&](const auto& digits) {
    store(out, digits);
    store(out + length, std::uint32_t{'\n' | '0' << 8 | 'x' << 16});
    out += length + 3;
  };
  out = write(out, "0x");
  if (length > 8) {
    for (const Word word : words) line(sixteen_hex(word << shift));
  } else {
    for (std::size_t i = 0; i < kRun; i += 2) {
      const auto both = (Words)sixteen_hex((words[i] << 32 | words[i + 1]) << (shift - 32));
      line(both[0]), line(both[1]);
    }
  }
  return out - 2;
}

template <char* (*write_word)(char*, Word)>
void print_word_rows(std::span<const Word> words, std::size_t per_row, bool hex, Buffer& out) {
  for (std::size_t left = per_row; !words.empty();) {
    const std::span<const Word> run = words.first(std::min(words.size(), kRun));
    words = words.subspan(run.size());
    char* at = out.room(kRun * kWordRoom);
    if (per_row > 1) {
      for (const Word word : run) {
        at = write_word(at, word);
        *at++ = --left == 0 ? '\n' : '\t';
        if (left == 0) left = per_row;
      }
    } else if (char* end =
                   hex && run.size() == kRun ? write_even_hex_lines(at, run.first<kRun>()) : nullptr) {
      at = end;
    } else {
      for (const Word word : run) at = write(write_word(at, word), "\n");
    }
    out.advance(at);
  }
}

/// Prints a matrix over Z_p as one integer a line, unless a row's value might not fit a word.
bool print_short_integers(Word p, std::span<const Word> words, std::size_t width, Buffer& out) {
  Word bound = 1;
  for (std::size_t i = 0; i < width; ++i)
    if (__builtin_mul_overflow(bound, p, &bound)) return false;
  while (!words.empty()) {
    Word values[kRun];
    std::size_t count = 0;
    for (; count < kRun && !words.empty(); words = words.subspan(width)) {
      // Two chains, of the even and the odd terms, halve the wait for the products.
      Word even = width % 2 == 1 ? words[width - 1] : 0, odd = 0;
      for (std::size_t i = width / 2; i-- > 0;) {
        even = even * (p * p) + words[2 * i];
        odd = odd * (p * p) + words[2 * i + 1];
      }
      values[count++] = even + odd * p;
    }
    print_word_rows<write_decimal>({values, count}, 1, false, out);
  }
  return true;
}

}  // namespace

Printer::Printer(Field field, Notation notation, int width)
    : field_(field), notation_(notation), width_(width) {
  require_field(notation, field);
  if (notation == Notation::reflected && width < 1)
    throw InputError("the reflected notation reverses a number of bits; give it with --width");
}

void Printer::print(PolyView f, Buffer& out) const {
  switch (notation_) {
    case Notation::automatic:
    case Notation::poly: return print_terms(field_, f, out);
    case Notation::hex: return print_hex(f, out);
    case Notation::bin: return print_bin(f, out);
    case Notation::oct: return print_oct(f, out);
    case Notation::reflected: return print_reflected(f, width_, out);
    case Notation::integer: return print_integer(field_, f, out);
    case Notation::coeffs: return print_coefficients(field_, f, false, out);
    case Notation::coeffs_asc: return print_coefficients(field_, f, true, out);
    case Notation::exponents:
    case Notation::taps:
      require_expressible(f, notation_, width_);
      return print_exponents(f, notation_ == Notation::taps ? 1 : 0, out);
    default: require_expressible(f, notation_, width_); return print_shortened(f, notation_, out);
  }
}

void Printer::print(const Factorisation& product, Buffer& out) const {
  if (product.factors.empty()) return print(trimmed({&product.unit, 1}), out);
  if (product.unit != 1) out.advance(write(write_decimal(out.room(kTermRoom), product.unit), " * "));
  for (const Factor& factor : product.factors) {
    out.put('(');
    print(factor.poly, out);
    char* at = write(out.room(kTermRoom), ")");
    if (factor.multiplicity > 1) at = write_decimal(write(at, "^"), static_cast<Word>(factor.multiplicity));
    out.advance(write(at, " * "));
  }
  out.resize(out.size() - 3);
}

void Printer::print_rows(const PolyList& polys, std::size_t first, std::size_t rows, std::size_t per_row,
                         Buffer& out) const {
  if (field_.binary() && polys.width() == 1) {
    const std::span<const Word> words(polys.data() + first, rows * per_row);
    if (notation_ == Notation::hex) return print_word_rows<write_word_hex>(words, per_row, true, out);
    if (notation_ == Notation::poly) return print_word_rows<write_word_poly>(words, per_row, false, out);
    if (notation_ == Notation::integer) return print_word_rows<write_decimal>(words, per_row, false, out);
  }
  if (const std::size_t width = polys.width();
      notation_ == Notation::integer && !field_.binary() && width != 0 && per_row == 1 &&
      print_short_integers(field_.p(), {polys.data() + first * width, rows * width}, width, out))
    return;
  for (std::size_t i = first; i < first + rows * per_row;) {
    for (std::size_t k = 1; k <= per_row; ++k) {
      notation_ == Notation::hex ? print_hex(polys[i++], out) : print(polys[i++], out);
      out.put(k == per_row ? '\n' : '\t');
    }
  }
}

}  // namespace polybatch
