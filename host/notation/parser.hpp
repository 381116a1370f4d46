// Reads one polynomial as people write it, or says what is wrong with it.
#pragma once
#include "host/notation/doubt.hpp"
#include "host/notation/literal.hpp"
#include "host/notation/scanner.hpp"
#include "host/notation/statement.hpp"

namespace polybatch {

/// Serves one thread, and reuses its memory from one text to the next.
class Parser {
 public:
  /// Throws InputError if the notation does not suit the field, or lacks its width.
  Parser(Field field, Notation notation, int width);

  /// Reads text that plain_text() has prepared. The result is valid until the next call. Throws InputError.
  PolyView parse(std::string_view text);

  void set_width(int width) { width_ = width, scanner_.set_width(width); }
  /// Says that hex has no 0x and is padded to this many digits, so that 0b10 is hex at that length.
  void set_hex_digits(std::size_t digits) { hex_digits_ = digits; }
  /// About the last text that was read.
  Doubts doubts() const { return doubts_; }

 private:
  bool scan(std::string_view text);
  PolyView tidy(std::string_view text);
  PolyView automatic(std::string_view text);
  PolyView expression(std::string_view text);
  PolyView constant(std::string_view text);
  Literal literal(std::string_view text);
  void refuse_suffixed(std::string_view text);
  [[noreturn]] void refuse_delays(std::string_view text, const char* cause);
  PolyView coefficients(std::string_view text);
  PolyView exponents(std::string_view text);
  PolyView sobol(std::string_view text);

  Field field_;
  Notation notation_;
  int width_;
  std::size_t hex_digits_ = 0;
  Doubts doubts_;
  bool stated_ = false;  // whether the text names its modulus
  Scanner scanner_;
  std::string padded_;
  Poly value_;
};

/// Whether a word such as 0b1011 is valid both as binary and as hex.
bool is_binary_or_hex(std::string_view text);
/// Whether programs often pad hex to this many digits.
inline bool is_usual_padding(std::size_t digits) { return digits == 4 || digits % 8 == 0; }

}  // namespace polybatch
