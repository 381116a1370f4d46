// Euclid's algorithm on one pair over GF(2), by Lehmer's method: the top word of each remainder decides the
// next 32 degrees of quotients, and one pass of carry-less products applies two such rounds. The steps are
// those of long division, so the cofactors are the classical ones.
#pragma once
#include "kernels/algorithms/packed_row.hpp"

namespace polybatch::kernels {

/// `Ops` is that of PackedRow, and `Lanes` that of WordVectors.
template <class Ops, class Lanes>
class PackedEuclid {
  using Row = PackedRow<Ops>;

 public:
  /// For operands of up to `words` words. It takes 2 (cofactors + 1) (words + 5) from the arena.
  POLYBATCH_INLINE PackedEuclid(Arena<u64*>& arena, int words, int cofactors) : rows_(cofactors + 1) {
    for (int k = 0; k < rows_; ++k) {
      dividend_[k] = Row(arena.take(words + kPadding));
      divisor_[k] = Row(arena.take(words + kPadding));
    }
  }

  /// The gcd, then the cofactors of f and of g. They last until the next run.
  POLYBATCH_INLINE const Row& result(int k) const { return dividend_[k]; }

  POLYBATCH_FUNCTION void run(Words f, Words g) {
    for (int k = 0; k < rows_; ++k) {
      dividend_[k].clear(most(f.size, g.size) + kPadding);
      divisor_[k].clear(most(f.size, g.size) + kPadding);
    }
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
      if (high < 64 && rows_ == 1) return finish_gcd(high);
      if (high - low <= kReach) {
        two_rounds(high);
      } else {
        const typename Row::Term quotient = dividend_[0].divide_once(divisor_[0]);
        for (int k = 1; k < rows_; ++k) dividend_[k].add_product(divisor_[k].view(), quotient);
      }
    }
  }

 private:
  // While the divisor is at most this far below the top of the window, the cofactors of a round fit half a
  // word, and what lies below the window cannot reach a leading coefficient.
  static constexpr int kReach = 31;
  static constexpr int kPadding = 5;

  /// The last divisor, times the x^shift that raises it to the top of the word, and how that divisor and its
  /// remainder follow from the pair.
  struct Round {
    u64 divisor;
    int shift;
    WordMatrix matrix;
  };

  POLYBATCH_INLINE static u64 rotated(u64 word, int left) {
    return word << (left & 63) | word >> (-left & 63);
  }

  /// Divides until a remainder lies more than `reach` below a, whose top bit is set. Both values are kept at
  /// the top of their words, so a step is one xor whichever is the divisor, and the choice is off the
  /// critical path. The two cofactors of each share a word, which rotates as the value shifts.
  POLYBATCH_INLINE static Round divide(u64 a, u64 b, int reach) {
    u64 a_shift = 0, b_shift = __builtin_clzll(b);
    u64 of_a = 1, of_b = rotated(u64{1} << 32, b_shift);
    b <<= b_shift;
    for (;;) {
      const u64 sum = a ^ b, of_sum = of_a ^ of_b, sum_shift = least(a_shift, b_shift);
      const u64 swap = 0 - u64{a_shift > b_shift};
      b ^= swap & sum;
      of_b ^= swap & of_sum;
      b_shift = most(a_shift, b_shift);
      const int zeros = sum == 0 ? 64 : __builtin_clzll(sum);
      a_shift = sum_shift + zeros;
      if (a_shift > static_cast<u64>(reach)) {
        const u64 first = rotated(of_b, -b_shift), second = rotated(of_sum, -sum_shift);
        return {b,
                static_cast<int>(b_shift),
                {first & 0xffffffff, first >> 32, second & 0xffffffff, second >> 32}};
      }
      a = sum << zeros;
      of_a = rotated(of_sum, zeros);
    }
  }

  POLYBATCH_INLINE void finish_gcd(int degree) {
    const Round round = divide(dividend_[0].window(degree - 63), divisor_[0].window(degree - 63), 63);
    dividend_[0].assign(round.divisor >> round.shift >> (63 - degree));
  }

  POLYBATCH_INLINE static Wide<u64> dot(u64 u, u64 a, u64 v, u64 b) {
    typename Ops::Sum sum{};
    Ops::accumulate(sum, u, a);
    Ops::accumulate(sum, v, b);
    return Ops::halves(sum);
  }

  /// The second words of the pair give the second round its windows exactly, so the rows can wait for both.
  POLYBATCH_INLINE void two_rounds(int degree) {
    const Wide<u64> a{dividend_[0].window(degree - 127), dividend_[0].window(degree - 63)};
    const Wide<u64> b{divisor_[0].window(degree - 127), divisor_[0].window(degree - 63)};
    const Round first = divide(a.high, b.high, kReach);
    const auto window = [&](u64 u, u64 v) POLYBATCH_INLINE_LAMBDA {
      const Wide<u64> below = dot(u, a.low, v, b.low);
      return (dot(u, a.high, v, b.high).low ^ below.high) << first.shift |
             below.low >> 1 >> (63 - first.shift);
    };
    WordMatrix m = first.matrix;
    if (const u64 remainder = window(m.c, m.d); remainder >> (63 - kReach) != 0) {
      const WordMatrix n = divide(window(m.a, m.b), remainder, kReach).matrix;
      m = {dot(n.a, m.a, n.b, m.c).low, dot(n.a, m.b, n.b, m.d).low, dot(n.c, m.a, n.d, m.c).low,
           dot(n.c, m.b, n.d, m.d).low};
    }
    for (int k = 0; k < rows_; ++k) Row::template transform<Lanes>(dividend_[k], divisor_[k], m);
  }

  int rows_;
  Row dividend_[3], divisor_[3];
};

}  // namespace polybatch::kernels
