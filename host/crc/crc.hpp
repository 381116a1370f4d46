// A CRC as the searches for its undetected errors see it. An error goes undetected exactly when it is a
// multiple of the polynomial, and shifting it changes nothing, so only multiples with a constant term count.
#pragma once
#include <vector>

#include "host/core/poly.hpp"

namespace polybatch::crc {

inline constexpr int kMaxWidth = 128;

/// The exponents of a multiple, descending to 0, so that multiples compare by value. Empty for none.
using Multiple = std::vector<Word>;

inline Poly from_koopman(Word taps) { return to_poly(trimmed(Poly{taps << 1 | 1, taps >> 63})); }

struct Crc {
  /// f is over GF(2), has a constant term and a degree of at most kMaxWidth, and must outlive this.
  Crc(PolyView f, Word order) : poly(f), width(static_cast<int>(degree(Field(), f))), period(order) {
    for (const Word word : f) weight += std::popcount(word);
  }

  /// Whether it can have a multiple with this many terms. Those of x + 1 have an even number.
  bool allows(int terms) const { return weight % 2 == 1 || terms % 2 == 0; }

  PolyView poly;
  int width;
  int weight = 0;
  Word period;  // the order of x, or 0 if that is 2^64 or more
};

/// The residues x^i mod f, with their bits in reverse, as a reflected CRC register holds them.
template <class Residue>
class Register {
 public:
  /// The degree of f is positive, and at most the bits of a Residue.
  explicit Register(PolyView f) {
    for (std::int64_t k = 0, n = degree(Field(), f); k < n; ++k) {
      taps_ = taps_ << 1 | coefficient(Field(), f, k);
      one_ = Residue{1} << k;
    }
  }

  Residue one() const { return one_; }
  Residue times_x(Residue v) const { return v >> 1 ^ (taps_ & -(v & 1)); }

 private:
  Residue taps_ = 0, one_ = 0;
};

}  // namespace polybatch::crc
