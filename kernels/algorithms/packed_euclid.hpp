// Euclid's algorithm on one pair over GF(2), by Lehmer's method: the top word of each remainder decides the
// next 32 degrees of quotients, and one pass of carry-less products applies them all. The cofactors are the
// classical ones.
#pragma once
#include "kernels/algorithms/packed_row.hpp"

namespace polybatch::kernels {

template <class Ops>
class PackedEuclid {
  using Row = PackedRow<Ops>;

 public:
  /// For operands of up to `words` words. It takes 2 (cofactors + 1) (words + 2) from the arena.
  POLYBATCH_INLINE PackedEuclid(Arena<u64*>& arena, int words, int cofactors) : rows_(cofactors + 1) {
    for (int k = 0; k < rows_; ++k) {
      dividend_[k] = Row(arena.take(words + 2));
      divisor_[k] = Row(arena.take(words + 2));
    }
  }

  /// The gcd, then the cofactors of f and of g. They last until the next run.
  POLYBATCH_INLINE const Row& result(int k) const { return dividend_[k]; }

  POLYBATCH_FUNCTION void run(Words f, Words g) {
    dividend_[0].assign(f);
    divisor_[0].assign(g);
    for (int k = 1; k < rows_; ++k) {
      dividend_[k].assign(k == 1 && dividend_[0].degree() >= 0 ? 1 : 0);
      divisor_[k].assign(k == 2 ? 1 : 0);
    }
    for (;;) {
      if (dividend_[0].degree() < divisor_[0].degree())
        for (int k = 0; k < rows_; ++k) dividend_[k].swap(divisor_[k]);
      const int high = dividend_[0].degree(), low = divisor_[0].degree();
      if (low < 0) break;
      if (high - low <= kReach) {
        lehmer_round(high);
      } else {
        const typename Row::Term quotient = dividend_[0].divide_once(divisor_[0]);
        for (int k = 1; k < rows_; ++k) dividend_[k].add_product(divisor_[k].view(), quotient);
      }
    }
    // A round orders its pair by value, so it may swap two of one degree where long division would not.
    // That can leave the cofactors too large by (g / gcd, f / gcd), which is the other row.
    if (rows_ > 1 && dividend_[1].degree() == divisor_[1].degree())
      for (int k = 1; k < rows_; ++k) dividend_[k].add_product(divisor_[k].view(), {1, 0});
  }

 private:
  // While the divisor is at most this far below the top of the window, the cofactors of a round fit half a
  // word, and what lies below the window cannot reach a leading coefficient.
  static constexpr int kReach = 31;

  POLYBATCH_INLINE void lehmer_round(int degree) {
    const int low = most(degree - 63, 0);
    const u64 least_divisor = u64{1} << (low == 0 && rows_ == 1 ? 0 : most(degree - low - kReach, 0));
    u64 a = dividend_[0].window(low), b = divisor_[0].window(low);
    u64 of_a = 1, of_b = u64{1} << 32;  // the cofactor of the dividend below that of the divisor

    for (;;) {
      const int shift = __builtin_clzll(b) - __builtin_clzll(a);
      a ^= b << shift;
      of_a ^= of_b << shift;
      if (a < least_divisor) break;
      const u64 larger = most(a, b), cofactors = (of_a ^ of_b) & (0 - u64{a < b});
      b = least(a, b);
      a = larger;
      of_a ^= cofactors;
      of_b ^= cofactors;
    }

    if (low == 0) {
      dividend_[0].assign(a);
      divisor_[0].assign(b);
    }
    for (int k = low == 0 ? 1 : 0; k < rows_; ++k)
      Row::transform(dividend_[k], divisor_[k], static_cast<u32>(of_a), of_a >> 32, static_cast<u32>(of_b),
                     of_b >> 32);
  }

  int rows_;
  Row dividend_[3], divisor_[3];
};

}  // namespace polybatch::kernels
