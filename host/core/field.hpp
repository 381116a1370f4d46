// The coefficient field Z_p.
#pragma once
#include <cstddef>
#include <cstdint>

namespace polybatch {

using Word = std::uint64_t;

class Field {
 public:
  Field() = default;
  /// Throws InputError unless p is prime.
  explicit Field(Word p);

  Word p() const { return p_; }
  bool binary() const { return p_ == 2; }
  /// How many words hold this many coefficients.
  std::size_t words_for(std::size_t coefficients) const {
    return binary() ? (coefficients + 63) / 64 : coefficients;
  }

  friend bool operator==(Field, Field) = default;

 private:
  Word p_ = 2;
};

}  // namespace polybatch
