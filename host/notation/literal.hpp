// Constants as C, C++, Rust, Python, Verilog, VHDL and assemblers mark them, and as tables of floats hold
// them.
#pragma once
#include <optional>
#include <string>
#include <string_view>

namespace polybatch {

struct Literal {
  int radix = 0;         // 0 where the marks do not say, as in 04C1_1DB7
  std::string digits;    // valid in that radix, and without separators
  std::size_t bits = 0;  // the size that Verilog and VHDL put in front, or 0
};

/// Nothing for bare digits, and for text that is no constant. A final b is left to the caller, since it is
/// also a hex digit.
std::optional<Literal> marked_literal(std::string_view text);

/// The digits of a whole number, which may be marked as 285u is, or written as a float that has lost
/// nothing, such as 285.0 or 2.85e+02. Throws InputError.
std::string whole_number(std::string_view text);
/// The same for plain digits and floats alone, giving nothing in place of an error.
std::optional<std::string> unmarked_whole_number(std::string_view text);

}  // namespace polybatch
