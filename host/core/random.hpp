// Seeded random words and polynomials. `generate` prints them, so a seed must give the same in every release.
#pragma once
#include "host/core/poly.hpp"

namespace polybatch {

/// SplitMix64's finaliser: a bijection in which every input bit affects every output bit.
inline Word scramble(Word x) {
  x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9;
  x = (x ^ x >> 27) * 0x94d049bb133111eb;
  return x ^ x >> 31;
}

class Random {
 public:
  explicit Random(Word seed) : state_(seed) {}

  Word word() { return scramble(state_ += 0x9e3779b97f4a7c15); }

  /// Lemire's method, which is exactly uniform and seldom divides.
  Word below(Word bound) {
    while (true) {
      const auto product = static_cast<unsigned __int128>(word()) * bound;
      const auto low = static_cast<Word>(product);
      if (low >= bound || low >= (0 - bound) % bound) return static_cast<Word>(product >> 64);
    }
  }

  /// Of exactly degree n (-1 gives zero), and not necessarily monic. `f` lends its memory.
  Poly poly(Field field, std::int64_t n, Poly f = {}) {
    if (n < 0) return {};
    f.resize(field.words_for(n + 1));
    for (Word& w : f) w = field.binary() ? word() : below(field.p());
    f.back() = field.binary() ? (f.back() | Word{1} << 63) >> (63 - n % 64) : 1 + below(field.p() - 1);
    return f;
  }

 private:
  Word state_;
};

}  // namespace polybatch
