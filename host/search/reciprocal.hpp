// Reciprocal pairs: f and its coefficients in reverse, made monic, are irreducible or primitive together.
#pragma once
#include "host/core/poly_list.hpp"

namespace polybatch::search {

/// For monic polynomials, whose reciprocal is taken to be themselves if they have no constant term.
class Reciprocal {
 public:
  explicit Reciprocal(Field field) : field_(field) {}

  /// Valid until the next call.
  PolyView of(PolyView f);
  bool is_larger(PolyView f) { return compare(f, of(f)) > 0; }
  /// Keeps only the polynomials, all of one degree, that are not the larger of their pair.
  void keep_smaller(PolyList& polys);

 private:
  Field field_;
  Poly image_;
  PolyList kept_;
};

}  // namespace polybatch::search
