// Writes polynomials in every notation.
#pragma once
#include "host/core/poly.hpp"
#include "host/notation/buffer.hpp"
#include "host/notation/notation.hpp"
#include "polybatch/operations.hpp"

namespace polybatch {

/// Printing throws InputError for a polynomial that the notation cannot express.
class Printer {
 public:
  /// Throws InputError if the notation does not suit the field. A `width` is the only degree that `normal`
  /// and `reversed` then express; `reflected` needs one, as its number of bits.
  Printer(Field field, Notation notation, int width = 0);

  void print(PolyView f, Buffer& out) const;
  /// As in `6 * (x + 4) * (x^2 + 1)^2`.
  void print(const Factorisation& product, Buffer& out) const;
  /// polys[first], ... as lines of `per_row` with tabs between them: the fast way to print many.
  void print_rows(const PolyList& polys, std::size_t first, std::size_t rows, std::size_t per_row,
                  Buffer& out) const;

 private:
  Field field_;
  Notation notation_;
  int width_;
};

}  // namespace polybatch
