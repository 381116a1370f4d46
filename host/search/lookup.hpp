// Finds a polynomial in a list.
#pragma once
#include <optional>

#include "host/core/poly_list.hpp"

namespace polybatch::search {

inline std::optional<std::size_t> find_ascending(const PolyList& polys, PolyView f) {
  for (std::size_t low = 0, high = polys.size(); low < high;) {
    const std::size_t middle = (low + high) / 2;
    const int order = compare(polys[middle], f);
    if (order == 0) return middle;
    if (order < 0) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return std::nullopt;
}

inline bool contains(const PolyList& polys, PolyView f) {
  for (std::size_t i = 0; i < polys.size(); ++i)
    if (compare(polys[i], f) == 0) return true;
  return false;
}

}  // namespace polybatch::search
