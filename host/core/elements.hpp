// Runs of field elements, packed like the coefficients of a polynomial.
#pragma once
#include <algorithm>

#include "host/core/poly.hpp"

namespace polybatch {

inline Poly poly_x(Field field) { return field.binary() ? Poly{0b10} : Poly{0, 1}; }

/// `words` are zero, and enough for the elements.
inline void pack_elements(Field field, std::span<const Word> elements, Word* words) {
  if (!field.binary()) return void(std::ranges::copy(elements, words));
  for (std::size_t k = 0; k < elements.size(); ++k) words[k / 64] |= elements[k] << k % 64;
}

/// Past the end of the words, the elements are 0.
template <class Element = Word>
std::vector<Element> unpack_elements(Field field, std::span<const Word> words, std::size_t count) {
  std::vector<Element> elements(count);
  for (std::size_t k = 0; k < count; ++k) elements[k] = static_cast<Element>(coefficient(field, words, k));
  return elements;
}

}  // namespace polybatch
