// The fields of the reference path. Each is a zero-initialised Element and the four operations.
#pragma once
#include <gmpxx.h>

#include "host/core/field.hpp"

namespace polybatch::reference {

struct BinaryField {
  using Element = std::uint8_t;

  static Word characteristic() { return 2; }
  static Element from(Word n) { return n % 2; }
  static Element add(Element a, Element b) { return a ^ b; }
  static Element negate(Element a) { return a; }
  static Element mul(Element a, Element b) { return a & b; }
  static Element inverse(Element a) { return a; }
};

struct PrimeField {
  using Element = Word;
  Word p;

  Word characteristic() const { return p; }
  Element from(Word n) const { return n % p; }
  Element add(Element a, Element b) const { return a < p - b ? a + b : a - (p - b); }
  Element negate(Element a) const { return a == 0 ? 0 : p - a; }
  Element mul(Element a, Element b) const {
    return p >> 32 == 0 ? a * b % p : static_cast<Word>(static_cast<__uint128_t>(a) * b % p);
  }
  /// a^(p - 2), by Fermat's little theorem.
  Element inverse(Element a) const {
    Element result = 1;
    for (Word e = p - 2; e != 0 && a != 1; e /= 2, a = mul(a, a))
      if (e % 2 == 1) result = mul(result, a);
    return result;
  }
};

struct RationalField {
  using Element = mpq_class;

  static Word characteristic() { return 0; }
  static Element from(Word n) { return n; }
  static Element add(const Element& a, const Element& b) { return a + b; }
  static Element negate(const Element& a) { return -a; }
  static Element mul(const Element& a, const Element& b) { return a * b; }
  static Element inverse(const Element& a) { return 1 / a; }
};

}  // namespace polybatch::reference
