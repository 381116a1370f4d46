#include "host/notation/hex_rows.hpp"

#include <utility>

#include "host/notation/digits.hpp"

namespace polybatch {
namespace {

using namespace digits;

// Each returns the end of the digits it has read, or null. A digit too many is not a separator.
struct OneWord {
  static std::size_t width(HexRows) { return 1; }
  const char* operator()(const char* text, std::size_t, Word* row) const {
    // As a predicted branch, this lets the next number start before this one's length is known.
    if (all(hex_digits(load<Bytes>(text)))) [[likely]]
      return *row = read_hex(text, 16), text + 16;
    const unsigned count = count_hex(text);
    return count == 0 ? nullptr : (*row = read_hex(text, count), text + count);
  }
};

struct ManyWords {
  static std::size_t width(HexRows shape) { return shape.width; }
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

// Up to four bytes that must come next.
struct Expected {
  std::uint32_t bytes = 0, mask = 0;
  std::size_t size = 0;

  Expected& add(char c) {
    bytes |= std::uint32_t{static_cast<unsigned char>(c)} << 8 * size;
    mask |= 0xffU << 8 * size++;
    return *this;
  }
  bool take(const char*& text) const {
    return (load<std::uint32_t>(std::exchange(text, text + size)) & mask) == bytes;
  }
};

template <bool kPrefixed, class Read>
std::size_t scan_rows(const char*& start, HexRows shape, std::size_t most, Word* row, Read read) {
  Expected opening, between;
  between.add(shape.separator);
  if (shape.spaced) between.add(' ');
  if (kPrefixed) opening.add('0').add('x'), between.add('0').add('x');

  const char* done = start;
  const auto take_line = [&] {
    const char* text = done;
    __builtin_prefetch(text + 768);
    if (kPrefixed && !opening.take(text)) return false;
    for (std::size_t left = shape.operands;;) {
      if (!kPrefixed && starts_as_binary(text)) return false;
      text = read(text, shape.width, row);
      if (text == nullptr) return false;
      row += Read::width(shape);
      if (--left == 0) break;
      if (!between.take(text)) return false;
    }
    if (*text != '\n') [[unlikely]] {
      if (text[0] != ' ' || text[1] != '\n') return false;
      ++text;  // CRLF has left a space
    }
    return done = text + 1, true;
  };
  std::size_t lines = 0;
  while (lines < most && take_line()) ++lines;
  start = done;
  return lines;
}

}  // namespace

std::size_t scan_hex_rows(const char*& text, HexRows shape, std::size_t most, Word* rows) {
  const auto scan = [&](auto read) {
    return shape.prefixed ? scan_rows<true>(text, shape, most, rows, read)
                          : scan_rows<false>(text, shape, most, rows, read);
  };
  return shape.width == 1 ? scan(OneWord{}) : scan(ManyWords{});
}

}  // namespace polybatch
