// A seeded permutation of 0..size-1. Reading it from the start draws without replacement, in constant
// memory and from any position. It uses only word arithmetic, so a seed means the same everywhere.
#pragma once
#include <gmpxx.h>

#include <span>
#include <vector>

#include "host/core/random.hpp"

namespace polybatch::search {

/// Stored checkpoints depend on its own way to draw below a bound.
class SplitMix : public Random {
 public:
  using Random::Random;

  /// Without bias: the words that would make the low values likelier are drawn again.
  // NOLINTNEXTLINE(bugprone-derived-method-shadowing-base-method): nothing calls it through a Random
  Word below(Word bound) {
    for (;;)
      if (const Word x = word(); x >= -bound % bound) return x % bound;
  }
};

class Shuffle {
 public:
  Shuffle(mpz_class size, Word seed);

  /// Replaces an index below the size by its image. Thread-safe.
  void apply(mpz_class& index) const;

 private:
  static constexpr int kRounds = 8;
  void permute_bits(std::span<Word> words) const;

  mpz_class size_;
  std::vector<std::uint16_t> table_;  // the whole permutation, if it is small
  std::size_t bits_ = 0;
  Word keys_[kRounds] = {};
};

}  // namespace polybatch::search
