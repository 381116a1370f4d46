// How polynomials cross the library's interface.
//
// A polynomial is a run of 64-bit words, lowest degree first, and may end in zeros. Over GF(2) a word holds
// 64 coefficients, so x^8 + x^4 + x^3 + x^2 + 1 is {0x11d}. Over Z_p it holds one, in 0..p-1, so 3x^2 + 1 is
// {1, 0, 3}.
#pragma once
#include <cstddef>
#include <cstdint>
#include <span>

namespace polybatch {

/// A batch of polynomials in the caller's memory: a row-major matrix with one polynomial in each row.
template <class Element>
struct BasicPolys {
  std::span<Element> words;
  std::size_t width = 1;  ///< Words in a row. It is positive and divides words.size().

  std::size_t size() const { return words.size() / width; }
  std::span<Element> operator[](std::size_t row) const { return words.subspan(row * width, width); }
  operator BasicPolys<const Element>() const { return {words, width}; }
};

using Polys = BasicPolys<std::uint64_t>;
using ConstPolys = BasicPolys<const std::uint64_t>;

/// `unknown` means that the answer hangs on a part of p^n - 1 that could not be factored.
enum class Answer : std::uint8_t { no = 0, yes = 1, unknown = 2 };

}  // namespace polybatch
