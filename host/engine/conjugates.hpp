// The powers x^(2^k) modulo one long polynomial over GF(2), by squarings or by compositions.
#pragma once
#include <map>

#include "host/engine/checked_ring.hpp"

namespace polybatch {

class Conjugates {
 public:
  using Row = LongRing::Row;

  explicit Conjugates(CheckedRing& ring);

  /// Whether x^(2^k) is best found as x^(2^(k/2)) composed with itself.
  bool composes(int k) const { return 0.5 * k * ring_.costs().square > composition_cycles_; }
  double cycles(int k) const {
    return composes(k) ? composition_cycles_ + cycles(k / 2) : k * ring_.costs().square;
  }

  /// It is kept, as a start for later ones.
  const Row& at(int k);
  bool returns_to_x(int k) { return at(k) == known_[0]; }
  /// A unit times the product of x^(2^k) - x, for k from `first` to `last`.
  Poly product_of_differences(int first, int last);

 private:
  Row composed_with_itself(const Row& h);

  CheckedRing& ring_;
  double composition_cycles_;
  std::map<int, Row> known_;
};

}  // namespace polybatch
