#include "host/io/npy.hpp"

#include <fmt/format.h>

#include <charconv>

#include "host/io/chunk.hpp"
#include "host/io/element_arrays.hpp"
#include "host/notation/characters.hpp"
#include "host/notation/digits.hpp"
#include "host/notation/expression.hpp"
#include "polybatch/error.hpp"

namespace polybatch {
namespace {

using digits::kEachByte;
using digits::load;

[[noreturn]] void refuse_header() { throw InputError("the .npy header is damaged; save the array again"); }

// The text after 'key': in the header's Python dictionary.
std::string_view value_of(std::string_view header, std::string_view key) {
  const std::size_t colon = header.find(':', header.find(key, 8));
  if (colon == header.npos) refuse_header();
  return without_blanks(header.substr(colon + 1));
}

std::vector<std::uint64_t> read_shape(std::string_view text) {
  if (!text.starts_with('(')) refuse_header();
  std::vector<std::uint64_t> shape;
  for (text = without_blanks(text.substr(1)); !text.starts_with(')');) {
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), shape.emplace_back());
    if (error != std::errc{}) refuse_header();
    text = without_blanks(text.substr(static_cast<std::size_t>(end - text.data())));
    if (!text.starts_with(',') && !text.starts_with(')')) refuse_header();
    if (text.starts_with(',')) text = without_blanks(text.substr(1));
  }
  return shape;
}

void read_type(std::string_view text, NpyLayout& layout) {
  const auto among = [&](std::size_t i, std::string_view set) { return set.find(text[i]) != set.npos; };
  if (text.size() < 5 || !among(0, "'\"") || !among(1, "<>|=") || !among(2, "uib") || !among(3, "1248") ||
      text[4] != text[0])
    throw InputError("the array's type is " + excerpt(text.substr(0, text.find(','))) +
                     ", not an integer type; save array.astype('uint64')");
  layout.big_endian = text[1] == '>';
  layout.is_signed = text[2] == 'i';
  layout.element_size = static_cast<std::size_t>(text[3] - '0');
}

// Widens a row of elements, and returns the greatest.
template <class Element>
Word widen(const NpyLayout& layout, const char* from, std::size_t count, Word* to) {
  const auto convert = [=](auto in_order) {
    Element greatest = 0;  // narrow, so that the loop becomes vector code
    for (std::size_t i = 0; i < count; ++i) {
      const Element value = in_order(load<Element>(from + i * sizeof(Element)));
      to[i] = value;
      greatest = std::max(greatest, value);
    }
    return greatest;
  };
  if (!layout.big_endian) return convert([](Element value) { return value; });
  return convert([](Word value) {
    return static_cast<Element>(__builtin_bswap64(value) >> (64 - 8 * sizeof(Element)));
  });
}

bool widen_checked(const NpyLayout& layout, Field field, const char* from, std::size_t count, Word* to) {
  const std::size_t size = layout.element_size;
  const Word greatest = size == 1   ? widen<std::uint8_t>(layout, from, count, to)
                        : size == 2 ? widen<std::uint16_t>(layout, from, count, to)
                        : size == 4 ? widen<std::uint32_t>(layout, from, count, to)
                                    : widen<Word>(layout, from, count, to);
  return layout.packed || (greatest < field.p() && !(layout.is_signed && greatest >> (8 * size - 1) != 0));
}

// Gathers up to 64 coefficients of GF(2) into a word.
bool gather_bits(const NpyLayout& layout, const char* from, std::size_t count, Word& word) {
  Word bits = 0, seen = 0;
  std::size_t k = 0;
  for (; layout.element_size == 1 && k + 8 <= count; k += 8) {
    seen |= load<Word>(from + k);
    bits |= (load<Word>(from + k) * 0x0102040810204080) >> 56 << k;
  }
  Word rest[64];
  if (k < count && !widen_checked(layout, Field(), from + k * layout.element_size, count - k, rest))
    return false;
  for (std::size_t i = 0; k + i < count; ++i) bits |= rest[i] << (k + i);
  word = bits;
  return (seen & ~kEachByte) == 0;
}

template <class Element>
void narrow(PolyView f, char* row) {
  for (std::size_t i = 0; i < f.size(); ++i)
    digits::store(row + i * sizeof(Element), static_cast<Element>(f[i]));
}

}  // namespace

std::size_t npy_header_size(std::string_view prefix) {
  if (prefix.size() < kNpyPrefixSize || prefix[6] < 1 || prefix[6] > 3) refuse_header();
  const std::size_t size = prefix[6] == 1 ? 10 + std::size_t{load<std::uint16_t>(&prefix[8])}
                                          : 12 + std::size_t{load<std::uint32_t>(&prefix[8])};
  if (size < kNpyPrefixSize || size > 1 << 17) refuse_header();
  return size;
}

NpyLayout read_npy_header(std::string_view header, Field field, bool packed, OperandKind kind) {
  if (header.size() != npy_header_size(header)) refuse_header();
  NpyLayout layout{.packed = packed};
  read_type(value_of(header, "descr"), layout);
  if (packed && layout.element_size != 8)
    throw InputError("--packed needs an array of uint64; leave it out for one coefficient per element");
  std::vector<std::uint64_t> shape = read_shape(value_of(header, "shape"));
  if (kind != OperandKind::polynomial) complete_shape(kind, packed, shape);
  if (shape.size() == 1 && packed) shape.push_back(1);
  if (shape.size() != 2 && shape.size() != 3)
    throw InputError("the array's shape must be (records, operands, width) or (records, width)");
  if (!value_of(header, "fortran_order").starts_with("False"))
    throw InputError("the array is in Fortran order; save numpy.ascontiguousarray(array)");
  layout.records = shape[0];
  layout.operands = shape.size() == 3 ? shape[1] : 1;
  layout.width = shape.back();
  if (layout.operands == 0 || layout.width == 0) throw InputError("the array's records are empty");
  if (layout.width > (packed ? field.words_for(kMaxDegree + 1) : kMaxDegree + 1)) refuse_degree();
  if (layout.operands > kMaxOperands || layout.record_bytes() > kMaxLine ||
      layout.operands * (packed ? layout.width : field.words_for(layout.width)) > kMaxRecordWords)
    throw InputError("a record of the array is past the limit of 64 MiB or 2^20 operands");
  if (layout.records > UINT64_MAX / 2 / layout.record_bytes()) refuse_header();
  return layout;
}

bool unpack_npy(const NpyLayout& layout, Field field, const char* elements, std::size_t count,
                PolyList& polys) {
  const std::size_t before = polys.size(),
                    width = layout.packed ? layout.width : field.words_for(layout.width);
  Word* words = polys.push_rows(count, width);
  bool valid = true;
  if (layout.packed && !layout.big_endian) {
    std::memcpy(words, elements, count * layout.poly_bytes());
  } else if (layout.packed || !field.binary()) {
    valid = widen_checked(layout, field, elements, count * width, words);
  } else {
    for (std::size_t i = 0; i < count; ++i)
      for (std::size_t k = 0; k < layout.width; k += 64)
        valid &= gather_bits(layout, elements + (i * layout.width + k) * layout.element_size,
                             std::min<std::size_t>(64, layout.width - k), *words++);
  }
  for (std::size_t i = before; layout.packed && 64 * width > kMaxDegree && i < polys.size(); ++i)
    valid &= degree(field, polys[i]) <= kMaxDegree;
  if (!valid) polys.truncate(before);
  return valid;
}

std::string npy_header(std::size_t element_size, std::span<const std::uint64_t> shape) {
  std::string sizes;
  for (const std::uint64_t size : shape) sizes += fmt::format("{}{}", sizes.empty() ? "" : ", ", size);
  std::string header =
      std::string(kNpyMagic) + std::string{1, 0, kNpyHeaderSize - 10, 0} +
      fmt::format("{{'descr': '{}u{}', 'fortran_order': False, 'shape': ({}{}), }}",
                  element_size == 1 ? '|' : '<', element_size, sizes, shape.size() == 1 ? "," : "");
  header.resize(kNpyHeaderSize - 1, ' ');
  return header + '\n';
}

std::size_t npy_element_size(Field field, bool packed) {
  return packed ? 8 : std::bit_ceil(static_cast<std::size_t>(std::bit_width(field.p() - 1) + 7) / 8);
}

void pack_npy(const NpyLayout& layout, Field field, PolyView f, char* row) {
  std::memset(row, 0, layout.poly_bytes());
  if (field.binary() && !layout.packed) {
    for (std::size_t i = 0; i < f.size(); ++i)
      for (Word word = f[i]; word != 0; word &= word - 1) row[64 * i + std::countr_zero(word)] = 1;
    return;
  }
  switch (layout.element_size) {
    case 1: return narrow<std::uint8_t>(f, row);
    case 2: return narrow<std::uint16_t>(f, row);
    case 4: return narrow<std::uint32_t>(f, row);
    default: return narrow<Word>(f, row);
  }
}

}  // namespace polybatch
