// What books, programs and algebra systems write around a polynomial: a name, "= 0", a modulus, a call.
#pragma once
#include <optional>
#include <string>
#include <string_view>

namespace polybatch {

struct Labelled {
  std::string_view label, sign, value;
};

/// Splits "g(x) = x + 1", "const u8 P = 7" or "CRC-8: 0x107", but not an equation. After a colon the value
/// must be evident, which numbers with commas are only where `lists` are expected.
std::optional<Labelled> split_label(std::string_view text, bool lists);

/// Where a closing "(mod 7)" or "over GF(7)" starts, or npos.
std::size_t find_modulus(std::string_view text);

/// Whether this is the name of a call that only builds a list, as np.array and Set do.
bool is_list_constructor(std::string_view name);

struct Statement {
  std::string_view body;
  std::string modulus;  // in decimal digits; empty unless the text states one
};

/// Throws InputError.
Statement read_statement(std::string_view text, bool lists = false);

/// Without the blanks, and the quotes or TeX dollars, around a polynomial.
std::string_view without_quotes(std::string_view text);
/// Without the blanks around it, and one of the `pairs` of characters.
std::string_view unwrapped(std::string_view text, std::string_view pairs);

}  // namespace polybatch
