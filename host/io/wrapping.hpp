// Polynomials that algebra systems print on several lines. LineJoiner makes each a row, with a CR between
// lines.
#pragma once
#include <optional>
#include <string>
#include <string_view>

namespace polybatch {

/// Whether a line is only indented numbers, as when Maple, Mathematica, MATLAB, NumPy and SymPy print
/// exponents above the rest.
bool is_exponent_line(std::string_view line);
/// The plain text below with each exponent after a ^, or nothing unless each stands over a gap behind a base.
std::optional<std::string> with_exponents(std::string_view above, std::string_view below);

/// Whether an expression breaks off with a backslash, as GAP's do at the edge of the screen.
bool is_continued(std::string_view line);
/// Whether the row is GAP's, so that later ones may be continued.
bool is_from_gap(std::string_view row);

/// Plain text of either kind as one line. Throws InputError.
std::string on_one_line(std::string_view row);

}  // namespace polybatch
