// Digits are stored a vector at a time, and `poly` text over GF(2) is copied from a table, four terms a step.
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

char* write_word_terms(char* out, Word word) {
  const TermsText* texts = kDigitTexts.data() + kDigitTexts.size();
  const int unused = std::countl_zero(word | 1) / 4;
  for (word <<= 4 * unused, texts -= 16 * unused; texts != kDigitTexts.data(); word <<= 4)
    out = (texts -= 16)[word >> 60].write(out);
  return out;
}

// Exponents and small coefficients change length rarely, so branches on it are predicted.
char* write_small(char* out, Word value) {
  if (value >= 100) return write_decimal(out, value);
  if (value >= 10) *out++ = static_cast<char>('0' + value / 10);
  *out = static_cast<char>('0' + value % 10);
  return out + 1;
}

// Whole polynomials of one word over GF(2).
inline char* write_word_poly(char* out, Word word) {
  return word < kSmallTexts.size() ? kSmallTexts[word].write(out) : write_word_terms(out, word) - 3;
}
inline char* write_word_hex(char* out, Word word) { return write_hex(write(out, "0x"), word); }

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

void print_terms(Field field, PolyView f, Appender& out) {
  if (f.empty()) return out.put('0');
  if (field.binary()) {
    for_each_exponent(
        f, 1, [&](Word k) { out.advance(write(write_small(write(out.room(kTermRoom), "x^"), k), " + ")); });
    out.advance(write_word_terms(out.room(kWordRoom), f[0]));
  } else {
    for (std::size_t k = f.size(); k-- > 0;) {
      if (f[k] == 0) continue;
      char* at = out.room(kTermRoom);
      char* const after = field.p() < 10 ? write_small(at, f[k]) : write_decimal(at, f[k]);
      *after = '*';
      at = k == 0 ? after : write(f[k] == 1 ? at : after + 1, "x");
      if (k > 1) at = write_small(write(at, "^"), k);
      out.advance(write(at, " + "));
    }
  }
  out.truncate(out.size() - 3);
}

inline void print_hex(PolyView f, Appender& out) {
  char* at = write_word_hex(out.room(16 * f.size() + kTermRoom), f.empty() ? 0 : f.back());
  for (std::size_t i = f.size(); i-- > 1;) at = write_hex(at, f[i - 1], 16);
  out.advance(at);
}

void print_bin(PolyView f, Appender& out) {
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

void print_integer(Field field, PolyView f, Appender& out) {
  Word value = 0;
  bool fits = !field.binary() || f.size() <= 1;
  for (std::size_t i = f.size(); fits && i-- > 0;)
    fits = !__builtin_mul_overflow(value, field.p(), &value) && !__builtin_add_overflow(value, f[i], &value);
  if (!fits) return out.put(decimal_of_poly(field, f));
  out.advance(write_decimal(out.room(kTermRoom), value));
}

void print_coefficients(Field field, PolyView f, bool ascending, Appender& out) {
  if (f.empty()) return out.put("[0]");
  const auto count = static_cast<std::size_t>(degree(field, f)) + 1;
  out.put('[');
  for (std::size_t i = 0; i < count;) {
    const std::size_t stop = std::min(count, i + 64);
    char* at = out.room(22 * (stop - i) + kPadding);
    for (; i < stop; ++i) {
      const Word c = coefficient(field, f, ascending ? i : count - 1 - i);
      at = write(field.p() < 10 ? write_small(at, c) : write_decimal(at, c), ", ");
    }
    out.advance(at);
  }
  out.truncate(out.size() - 2);
  out.put(']');
}

void print_exponents(PolyView f, Word least, Appender& out) {
  for_each_exponent(f, 0, [&](Word k) {
    if (k >= least) out.advance(write(write_small(out.room(kTermRoom), k), ","));
  });
  out.truncate(out.size() - 1);
}

// Koopman, normal, reversed and Sobol: f without its top term, its constant term or both. n is at least 1,
// except for Koopman.
void print_shortened(PolyView f, Notation notation, Appender& out) {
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
  out.advance(write(write_small(out.room(kTermRoom), n), " "));
  print_integer(field, trimmed(rest), out);
}

void require_expressible(PolyView f, Notation notation) {
  using enum Notation;
  const char* cause = nullptr;
  if (f.empty()) {
    cause = "it has no terms";
  } else if ((notation == taps || notation == koopman || notation == sobol) && (f[0] & 1) == 0) {
    cause = "it has no constant term";
  } else if (notation != exponents && notation != koopman && f.size() == 1 && f[0] == 1) {
    cause = "its degree is 0";
  }
  if (cause != nullptr)
    throw InputError("the " + std::string(name_of(notation)) + " notation cannot express " +
                     excerpt(format_poly(Field(), f)) + ", as " + cause + "; use --to hex or --to poly");
}

template <char* (*write_word)(char*, Word)>
void print_word_rows(std::span<const Word> words, std::size_t per_row, Appender& out) {
  constexpr std::size_t kRun = 16;
  std::size_t left = per_row;
  for (std::size_t i = 0; i < words.size();) {
    char* at = out.room(kRun * kWordRoom);
    for (const std::size_t stop = std::min(words.size(), i + kRun); i < stop; ++i) {
      at = write_word(at, words[i]);
      *at++ = --left == 0 ? '\n' : '\t';
      if (left == 0) left = per_row;
    }
    out.advance(at);
  }
}

}  // namespace

Printer::Printer(Field field, Notation notation) : field_(field), notation_(notation) {
  require_field(notation, field);
}

void Printer::print(PolyView f, Appender& out) const {
  switch (notation_) {
    case Notation::automatic:
    case Notation::poly: return print_terms(field_, f, out);
    case Notation::hex: return print_hex(f, out);
    case Notation::bin: return print_bin(f, out);
    case Notation::integer: return print_integer(field_, f, out);
    case Notation::coeffs: return print_coefficients(field_, f, false, out);
    case Notation::coeffs_asc: return print_coefficients(field_, f, true, out);
    case Notation::exponents:
    case Notation::taps:
      require_expressible(f, notation_);
      return print_exponents(f, notation_ == Notation::taps ? 1 : 0, out);
    default: require_expressible(f, notation_); return print_shortened(f, notation_, out);
  }
}

void Printer::print(const Factorisation& product, Appender& out) const {
  if (product.factors.empty()) return print(trimmed({&product.unit, 1}), out);
  if (product.unit != 1) out.advance(write(write_decimal(out.room(kTermRoom), product.unit), " * "));
  for (const Factor& factor : product.factors) {
    out.put('(');
    print(factor.poly, out);
    char* at = write(out.room(kTermRoom), ")");
    if (factor.multiplicity > 1) at = write_decimal(write(at, "^"), static_cast<Word>(factor.multiplicity));
    out.advance(write(at, " * "));
  }
  out.truncate(out.size() - 3);
}

void Printer::print_rows(const PolyList& polys, std::size_t first, std::size_t rows, std::size_t per_row,
                         Appender& out) const {
  if (field_.binary() && polys.width() == 1) {
    const std::span<const Word> words(polys.data() + first, rows * per_row);
    if (notation_ == Notation::hex) return print_word_rows<write_word_hex>(words, per_row, out);
    if (notation_ == Notation::poly) return print_word_rows<write_word_poly>(words, per_row, out);
    if (notation_ == Notation::integer) return print_word_rows<write_decimal>(words, per_row, out);
  }
  for (std::size_t i = first; i < first + rows * per_row;) {
    for (std::size_t k = 1; k <= per_row; ++k) {
      notation_ == Notation::hex ? print_hex(polys[i++], out) : print(polys[i++], out);
      out.put(k == per_row ? '\n' : '\t');
    }
  }
}

}  // namespace polybatch
