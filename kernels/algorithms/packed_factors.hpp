// The irreducible factors of one polynomial over GF(2), degree by degree. Those of degree d divide
// x^(2^d) - x, and traces tell them apart. Each is divided out as often as it goes, so none is met twice.
#pragma once
#include "kernels/algorithms/packed_euclid.hpp"
#include "kernels/algorithms/packed_ring.hpp"

namespace polybatch::kernels {

template <class Ops, class Lanes>
class PackedFactors {
  using Row = PackedRow<Ops>;
  static constexpr int kBlock = 8;  // degrees that share one gcd

 public:
  /// The words that it takes from its arena.
  POLYBATCH_INLINE static constexpr int size(int words) { return (kBlock + 17) * (words + 2); }

  /// f has a constant term, and a positive degree.
  POLYBATCH_FUNCTION PackedFactors(Arena<u64*>& arena, Words f)
      : words_(f.size),
        ring_(arena, 64 * f.size - 1 - __builtin_clzll(f.data[f.size - 1])),
        euclid_(arena, f.size, 0),
        x_(ring_.residue()),
        power_(ring_.residue()),
        sum_(ring_.residue()),
        term_(ring_.residue()),
        differences_(arena.take(kBlock * words_)) {
    Row* const rows[] = {&rest_, &block_, &part_, &piece_, &remainder_, &quotient_};
    for (Row* const row : rows) *row = Row(arena.take(words_ + 2));
    rest_.assign(f);
    for (int i = 0; i < words_; ++i) ring_.modulus()[i] = f.data[i];
    ring_.set_modulus();
  }

  /// Calls found(factor, multiplicity) for each, by ascending degree.
  template <class Found>
  POLYBATCH_FUNCTION void list(Found found) {
    ring_.set_monomial(x_, 1);
    ring_.copy(power_, x_);
    for (int first = 1; 2 * first <= rest_.degree(); first += kBlock) {
      take_block(least(kBlock, rest_.degree() / 2 - first + 1));
      for (int d = first; block_.degree() > 0; ++d) {
        if (block_.degree() < 2 * d) {
          part_.assign(block_.view());
          d = part_.degree();
        } else {
          set_gcd(part_, block_, difference(d - first));
        }
        while (part_.degree() > 0) {
          take_piece(d);
          divide_out(part_);
          divide_out(block_);
          found(piece_.view(), divide_out(rest_));
        }
      }
    }
    if (rest_.degree() > 0) found(rest_.view(), 1);
  }

 private:
  POLYBATCH_INLINE u64* difference(int i) const { return differences_ + i * words_; }

  /// Residues are kept times a power of x, which changes no gcd with a divisor of f.
  POLYBATCH_FUNCTION void set_gcd(Row& gcd, const Row& divisor, const u64* residue) {
    euclid_.run({residue, words_}, divisor.view());
    gcd.assign(euclid_.result(0).view());
  }

  /// Puts in block_ the factors of the next `count` degrees, each at least once.
  POLYBATCH_FUNCTION void take_block(int count) {
    for (int i = 0; i < count; ++i) {
      ring_.square(power_, false);
      ring_.copy(difference(i), power_);
      ring_.subtract(difference(i), x_);
      if (i == 0) {
        ring_.copy(sum_, difference(i));
      } else {
        ring_.multiply(sum_, difference(i));
      }
    }
    set_gcd(block_, rest_, sum_);
  }

  /// Puts in piece_ one of the factors of part_, which are distinct and of degree d. The traces of x^j for
  /// odd j < 2d determine such a factor, so the loop ends by then.
  POLYBATCH_FUNCTION void take_piece(int d) {
    piece_.assign(part_.view());
    for (int j = 1; piece_.degree() > d; j += 2) {
      ring_.set_monomial(term_, j);
      ring_.copy(sum_, term_);
      for (int i = 1; i < d; ++i) {
        ring_.square(term_, false);
        ring_.subtract(sum_, term_);
      }
      set_gcd(quotient_, piece_, sum_);
      if (quotient_.degree() > 0) piece_.swap(quotient_);
    }
  }

  /// Divides by piece_ as often as it goes, and returns how often.
  POLYBATCH_FUNCTION int divide_out(Row& row) {
    for (int times = 0;; ++times) {
      remainder_.assign(row.view());
      remainder_.reduce(piece_, &quotient_);
      if (remainder_.degree() >= 0) return times;
      row.swap(quotient_);
    }
  }

  int words_;
  PackedRing<Ops, u64*> ring_;
  PackedEuclid<Ops, Lanes> euclid_;
  u64 *x_, *power_, *sum_, *term_, *differences_;
  Row rest_, block_, part_, piece_, remainder_, quotient_;
};

}  // namespace polybatch::kernels
