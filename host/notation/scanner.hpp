// The fast readers: each notation as programs write it, straight from a padded buffer. A scanner never
// explains. It gives up on anything unusual, and the Parser then tidies the text or says what is wrong.
#pragma once
#include <utility>

#include "host/notation/digits.hpp"
#include "host/notation/notation.hpp"

namespace polybatch {

class Scanner {
 public:
  Scanner(Field field, Notation notation, int width) : field_(field), notation_(notation), width_(width) {}

  /// Appends the polynomial at `text` and returns its end, or returns null and appends nothing. The text
  /// must end in a newline and digits::kPadding more bytes. The caller judges what follows the end.
  const char* scan(const char* text, PolyList& polys) {
    const char* end = scan(text);
    if (end != nullptr) polys.push(value());
    return end;
  }

  /// The same, leaving the polynomial in value().
  const char* scan(const char* text);
  PolyView value() const { return trimmed({words_.data(), size_}); }

  void set_width(int width) { width_ = width; }
  /// Whether a coefficient has been reduced mod p since the last call.
  bool take_reduced() { return reduced_ && std::exchange(reduced_, false); }

 private:
  const char* by_notation(const char* text);
  const char* automatic(const char* text);
  const char* terms(const char* text);
  const char* binary_terms(const char* text);
  const char* modular_terms(const char* text);
  const char* hex(const char* text);
  const char* bits(const char* text);
  const char* integer(const char* text);
  const char* coefficients(const char* text);
  const char* exponents(const char* text);
  const char* crc(const char* text);
  const char* sobol(const char* text);

  /// Makes the value this many words long, of undefined content.
  Word* resize(std::size_t words);
  /// Makes the value at least this many words long, by adding zeros.
  void extend(std::size_t words);
  /// Over GF(2): adds x^k, and tells whether it was absent.
  bool flip(Word k);
  /// Over GF(2): f becomes x f + 1.
  void shift_in_one();

  Field field_;
  Notation notation_;
  int width_;
  bool reduced_ = false;

  std::vector<Word> words_;  // only grows
  std::size_t size_ = 0;
};

/// The letter of a leading 0x, 0b or 0o in lower case, or 0.
inline char radix_prefix(const char* text) {
  if (text[0] != '0') return 0;
  const char letter = static_cast<char>(text[1] | 0x20);
  return letter == 'x' || letter == 'b' || letter == 'o' ? letter : '\0';
}

inline char radix_prefix(std::string_view text) {
  return text.size() < 2 ? '\0' : radix_prefix(&text.front());
}

inline const char* skip_spaces(const char* text) {
  while (*text == ' ') ++text;
  return text;
}

}  // namespace polybatch
