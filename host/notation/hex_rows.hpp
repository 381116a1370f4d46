// The tightest reader: a run of lines of hex that all look alike, straight into the rows of a matrix.
#pragma once
#include "host/core/field.hpp"

namespace polybatch {

struct HexRows {
  std::size_t operands;  // on each line
  std::size_t width;     // words in each row
  char separator;
  bool spaced;    // whether a space follows the separator
  bool prefixed;  // with 0x
};

/// Reads up to `most` lines and returns how many, moving `text` past them. It stops at the first line of
/// another shape, as the padding of newlines after the text is; a part of that line may be in `rows`.
std::size_t scan_hex_rows(const char*& text, HexRows shape, std::size_t most, Word* rows);

}  // namespace polybatch
