// Multiples with few data bits. A multiple of degree d is decided by its top k = d - width + 1 bits, and
// equally by its bottom k. One of these two information sets holds at most half of its terms, so it is enough
// to try the light patterns of each and count the bits of their remainders (Brouwer and Zimmermann).
#pragma once
#include "host/crc/effort.hpp"
#include "host/crc/subsets.hpp"
#include "kernels/algorithms/bit_count.hpp"

namespace polybatch::crc {

template <class Residue>
class InformationSets {
 public:
  explicit InformationSets(const Crc& crc)
      : width_(crc.width), top_(crc.poly), bottom_(reciprocal(Field(), crc.poly)) {}

  /// Multiples::least(), for a `below` that fits an int.
  Multiple least(int terms, Word below) {
    for (Word d = width_; d < below && least_.empty(); ++d) {
      const auto [top, bottom] = terms_to_try(width_, terms, d);
      try_patterns(top_, top, terms, d);
      try_patterns(bottom_, bottom, terms, d);
    }
    return least_;
  }

 private:
  static int weight(Word v) { return static_cast<int>(kernels::count_bits<Word>(v)); }
  static int weight(__uint128_t v) { return weight(Word(v)) + weight(Word(v >> 64)); }

  void try_patterns(Subsets<Residue>& side, int most, int terms, Word d) {
    for (int count = 1; count <= most; ++count)
      side.walk(count - 1, width_, d, side.residue(d), [this, &side, d, left = terms - count](Residue rest) {
        if (weight(rest) == left) [[unlikely]]
          keep(side, d, rest);
      });
  }

  [[gnu::noinline]] void keep(const Subsets<Residue>& side, Word d, Residue rest) {
    Multiple exponents(side.chosen().begin(), side.chosen().end());
    exponents.push_back(d);
    for (int k = width_ - 1; k >= 0; --k, rest >>= 1)
      if ((rest & 1) != 0) exponents.push_back(k);
    if (&side == &bottom_)
      for (Word& exponent : exponents) exponent = d - exponent;
    keep_least(least_, std::move(exponents));
  }

  int width_;
  Subsets<Residue> top_, bottom_;  // the bottom of a multiple of f is the top of one of its reciprocal
  Multiple least_;
};

}  // namespace polybatch::crc
