#include "host/notation/hex_rows.hpp"

#include "host/notation/digits.hpp"

namespace polybatch {
namespace {

using namespace digits;

// Each returns the end of the digits it has read, or null. A digit too many is not a separator.
struct OneWord {
  const char* operator()(const char* text, std::size_t, Word* row) const {
    const unsigned count = count_hex(text);
    // As a predicted branch, this lets the next number start before this one's length is known.
    if (count == 16) [[likely]]
      return *row = read_hex(text, 16), text + 16;
    return count == 0 ? nullptr : (*row = read_hex(text, count), text + count);
  }
};

struct ManyWords {
  const char* operator()(const char* text, std::size_t width, Word* row) const {
    const char* end = skip_hex(text);
    const auto count = static_cast<std::size_t>(end - text), words = (count + 15) / 16;
    // Much shorter numbers are better off in a ragged list.
    if (count == 0 || words > width || words + 2 < width) return nullptr;
    read_hex_words(text, count, row);
    for (std::size_t i = words; i < width; ++i) row[i] = 0;
    return end;
  }
};

template <class Read>
std::size_t scan_rows(const char*& start, HexRows shape, std::size_t most, Word* row, Read read) {
  const char* text = start;
  for (std::size_t line = 0; line < most; ++line) {
    __builtin_prefetch(text + 768);
    for (std::size_t left = shape.operands;;) {
      if (shape.prefixed) {
        if (load<std::uint16_t>(text) != ('0' | 'x' << 8)) return line;
        text += 2;
      }
      text = read(text, shape.width, row);
      if (text == nullptr) return line;
      row += shape.width;
      if (--left == 0) break;
      if (*text++ != shape.separator) return line;
      if (*text == ' ') [[unlikely]]
        ++text;
    }
    if (*text != '\n') {
      if (text[0] != ' ' || text[1] != '\n') return line;
      ++text;  // CRLF has left a space
    }
    start = ++text;
  }
  return most;
}

}  // namespace

std::size_t scan_hex_rows(const char*& text, HexRows shape, std::size_t most, Word* rows) {
  return shape.width == 1 ? scan_rows(text, shape, most, rows, OneWord{})
                          : scan_rows(text, shape, most, rows, ManyWords{});
}

}  // namespace polybatch
