// Tells words from mistyped polynomials.
#pragma once
#include "host/notation/notation.hpp"

namespace polybatch {

/// Whether plain text that is no polynomial looks like a title or the name of a column.
bool is_label(std::string_view text, Notation notation);

/// Whether a polynomial or a constant stands anywhere in plain text, and is evidently one.
bool holds_polynomial(std::string_view text, Notation notation);

/// Ends the message for words with a polynomial among them, at the head of a file.
inline constexpr const char* kTitleRemedy = "; if the line is a title, put # before it";

}  // namespace polybatch
