// Reads one polynomial as people write it, or says what is wrong with it.
#pragma once
#include "host/notation/scanner.hpp"

namespace polybatch {

/// Serves one thread, and reuses its memory from one text to the next.
class Parser {
 public:
  /// Throws InputError if the notation does not suit the field, or lacks its width.
  Parser(Field field, Notation notation, int width);

  /// Reads text that plain_text() has prepared. The result is valid until the next call. Throws InputError.
  PolyView parse(std::string_view text);

 private:
  bool scan(std::string_view text);
  PolyView tidy(std::string_view text);
  PolyView automatic(std::string_view text);
  PolyView expression(std::string_view text);
  PolyView power_of_two_radix(std::string_view text);
  PolyView coefficients(std::string_view text);
  PolyView exponents(std::string_view text);
  PolyView sobol(std::string_view text);

  Field field_;
  Notation notation_;
  int width_;
  Scanner scanner_;
  std::string padded_;
  Poly value_;
};

/// Without the blanks, and the quotes or TeX dollars, around a polynomial.
std::string_view without_quotes(std::string_view text);

/// The digits of a whole number, without the ".0" that a table of floats adds. Throws InputError.
std::string_view whole_number(std::string_view text);

}  // namespace polybatch
