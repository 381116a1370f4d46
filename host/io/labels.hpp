// Tells words from mistyped polynomials.
#pragma once
#include "host/notation/notation.hpp"

namespace polybatch {

/// Whether plain text that is no polynomial looks like a title or the name of a column.
bool is_label(std::string_view text, Notation notation);

}  // namespace polybatch
