// Casting out nines, over GF(2): the residue of a polynomial modulo x^61 + 1, which takes only xors and
// rotations. As 2 generates the units modulo 61, that is x + 1 times one irreducible of degree 60.
#pragma once
#include <algorithm>
#include <array>

#include "host/core/poly.hpp"

namespace polybatch::reference {

class Fingerprint {
 public:
  Fingerprint() = default;
  explicit Fingerprint(std::span<const Word> f) {
    std::array<Word, kBits> columns{};  // words that lie 61 apart have the same weight
    for (std::size_t start = 0; start < f.size(); start += kBits)
      for (std::size_t i = 0, end = std::min(kBits, f.size() - start); i < end; ++i)
        columns[i] ^= f[start + i];
    for (std::size_t i = std::min(kBits, f.size()); i-- > 0;) {
      const Word sum = bits_ << (64 - kBits) ^ columns[i];
      bits_ = (sum ^ sum >> kBits) & kMask;
    }
  }

  Fingerprint times_power_of_x(std::size_t exponent) const {
    const std::size_t k = exponent % kBits;
    return of_bits((bits_ << k | bits_ >> (kBits - k)) & kMask);
  }
  Fingerprint operator+(Fingerprint other) const { return of_bits(bits_ ^ other.bits_); }
  Fingerprint operator*(Fingerprint other) const {
    Fingerprint product;
    for (Word terms = other.bits_; terms != 0; terms &= terms - 1)
      product = product + times_power_of_x(std::countr_zero(terms));
    return product;
  }
  bool operator==(const Fingerprint&) const = default;

 private:
  static constexpr std::size_t kBits = 61;
  static constexpr Word kMask = (Word{1} << kBits) - 1;

  static Fingerprint of_bits(Word bits) {
    Fingerprint result;
    result.bits_ = bits;
    return result;
  }

  Word bits_ = 0;
};

}  // namespace polybatch::reference
