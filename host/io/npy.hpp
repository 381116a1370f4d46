// NumPy's .npy format: a header that describes an array, then its elements.
#pragma once
#include <span>
#include <string>
#include <string_view>

#include "host/core/poly_list.hpp"
#include "host/io/input_options.hpp"

namespace polybatch {

inline constexpr std::string_view kNpyMagic = "\x93NUMPY";
/// The length of every header that npy_header() writes, and enough of any header for npy_header_size().
inline constexpr std::size_t kNpyHeaderSize = 128, kNpyPrefixSize = 12;

/// An array of polynomials.
struct NpyLayout {
  std::uint64_t records = 0;
  std::size_t operands = 1, width = 1;
  std::size_t element_size = 8;
  bool packed = false, is_signed = false, big_endian = false;

  std::size_t poly_bytes() const { return width * element_size; }
  std::size_t record_bytes() const { return operands * poly_bytes(); }
};

// Readers throw InputError.
std::size_t npy_header_size(std::string_view prefix);
/// Refuses sizes past the limits, so that no product of them overflows.
NpyLayout read_npy_header(std::string_view header, Field field, bool packed,
                          OperandKind kind = OperandKind::polynomial);
/// Appends `count` polynomials, or returns false and appends none if an element is not in 0..p-1.
bool unpack_npy(const NpyLayout& layout, Field field, const char* elements, std::size_t count,
                PolyList& polys);

std::string npy_header(std::size_t element_size, std::span<const std::uint64_t> shape);
/// The smallest unsigned type that holds a coefficient, or a word if packed.
std::size_t npy_element_size(Field field, bool packed);
/// Writes f as one row of the layout, which is wide enough.
void pack_npy(const NpyLayout& layout, Field field, PolyView f, char* row);

}  // namespace polybatch
