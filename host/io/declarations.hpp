// The part of a line of source code that comes before its constants.
#pragma once
#include <optional>
#include <string_view>

#include "host/notation/statement.hpp"

namespace polybatch {

/// Splits a line that has no comments at the end of its label or declaration. The sign is empty for a
/// directive such as `equ` or `.word`. `db` and `dd` are hex digits too, and count only in `assembler`
/// source.
std::optional<Labelled> split_declaration(std::string_view line, bool lists, bool assembler);

/// The same line from its value on, if it is a #define of a constant. Any other # line is a comment.
std::optional<Labelled> split_define(std::string_view line);

/// Whether the line is a #define of what may be a polynomial, and yet is only a comment to split_define().
bool skips_constant(std::string_view line);

/// Whether the line defines data in an assembler's words.
bool is_assembler_line(std::string_view line);

/// Whether a name, or the last word of a label, is one for a size or a count, and so not for a polynomial.
bool names_parameter(std::string_view label);

}  // namespace polybatch
