// The quickest operations of NTL and FLINT, for one thread. It keeps FLINT's objects from call to call, since
// setting them up takes as long as a small problem. Results last until the next call.
#pragma once
#include <array>
#include <memory>

#include "host/core/poly.hpp"

namespace polybatch::libraries {

class QuickArithmetic {
 public:
  explicit QuickArithmetic(Field field);
  ~QuickArithmetic();

  PolyView gcd(PolyView f, PolyView g);
  /// The monic gcd d and the classical cofactors u and v, with d = u f + v g.
  std::array<PolyView, 3> xgcd(PolyView f, PolyView g);
  Word resultant(PolyView f, PolyView g);
  /// m is not zero.
  PolyView mulmod(PolyView f, PolyView g, PolyView m);

 private:
  std::array<PolyView, 3> least_cofactors(PolyView f, PolyView g);

  struct State;
  Field field_;
  std::unique_ptr<State> state_;
};

}  // namespace polybatch::libraries
