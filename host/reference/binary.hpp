// The same sums, products and long division over GF(2), with 64 coefficients to a word. It uses only shifts
// and xors, and so nothing that the kernels use: no carry-less instruction, and no slicing into bits.
#pragma once
#include <bit>

#include "host/reference/fields.hpp"
#include "host/reference/polynomials.hpp"

namespace polybatch::reference {

/// Bit k of word i is the coefficient of x^(64 i + k). The last word is never zero.
struct Bits {
  std::vector<Word> words;

  bool empty() const { return words.empty(); }
  std::int64_t degree() const {
    return empty() ? -1 : 64 * std::ssize(words) - 1 - std::countl_zero(words.back());
  }
  friend bool operator==(const Bits&, const Bits&) = default;
};

template <>
struct Polynomials<BinaryField> {
  using Element = BinaryField::Element;
  using Dense = Bits;

  BinaryField field;

  static std::int64_t degree(const Bits& f) { return f.degree(); }
  static Element coefficient(const Bits& f, std::int64_t k) { return f.words[k / 64] >> (k % 64) & 1; }
  static Bits from_coefficients(const std::vector<Element>& coefficients);
  static Bits combine(Bits f, Element c, const Bits& g);
  static void add_product(Bits& sum, Element c, const Bits& f, const Bits& g);
  static void divide(Bits& f, const Bits& g, Bits& q);

  /// Reduction is linear, so a table of residues folds 64 terms down at once, as in a table-driven CRC.
  class Modulus {
   public:
    Modulus(const Polynomials&, const Bits& m);

    void multiply(Bits& f, const Bits& g);
    void square(Bits& f);

   private:
    void reduce_product(Bits& residue);

    std::size_t n_, width_;    // the degree of m, and the words of a residue
    std::vector<Word> folds_;  // row 16 j + d is d x^(n + 4 j) mod m, for each d of degree below 4
    Bits product_;
  };
};

}  // namespace polybatch::reference
