// About how many times sooner than the reference path the libraries finish at degree n, at the least. The
// fits are to NTL 11.5 without carry-less instructions and FLINT 2.9, up to degree 2^18 and 2^12.
#pragma once
#include <algorithm>
#include <cmath>

#include "host/core/poly.hpp"

namespace polybatch::libraries {

inline double gain_past(double crossover, std::int64_t n) {
  return std::sqrt(std::max(1.0, static_cast<double>(n) / crossover));
}

/// Products and powers.
inline double product_gain(Field field, std::int64_t n) { return gain_past(field.binary() ? 8000 : 9, n); }

/// Divisions and Euclid's algorithm.
inline double euclid_gain(Field field, std::int64_t n) { return gain_past(field.binary() ? 40'000 : 400, n); }

/// Irreducibility and orders. Over GF(2), NTL reduces by a trinomial or a pentanomial in linear time.
inline double trial_gain(Field field, PolyView f) {
  std::int64_t terms = 0;
  for (const Word word : f) terms += std::popcount(word);
  return field.binary() && terms <= 5 ? gain_past(150, degree(field, f))
                                      : product_gain(field, degree(field, f));
}

}  // namespace polybatch::libraries
