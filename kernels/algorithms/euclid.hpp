// Euclid's algorithm without branches or inverses, one coefficient at a time.
//
// Both remainders f and g stand with their leading coefficients at position N. f's is never zero; g's may
// be, so deg g is only a bound. A step cancels g's leading term against f and moves g up by one, after
// swapping the two if g has become the divisor. These are exactly the steps of schoolbook division, so the
// cofactors are the classical ones, up to the scalar that the final scaling removes. Each step lowers
// deg f + deg g by one, so 2N steps end every lane, with f the gcd.
//
// The cofactors of f are kept times x^(deg g), and those of g times x^(deg f). Then one step is the same
// for them as for the remainders, except that f's move down where g moved up.
#pragma once
#include "kernels/common.hpp"

namespace polybatch::kernels {

/// (f, g) becomes (swap ? g : f, a g - b f).
template <class Lanes>
struct Step {
  typename Lanes::Mask swap;
  typename Lanes::Element a, b;

  POLYBATCH_INLINE void apply(const Lanes& lanes, typename Lanes::Element& f,
                              typename Lanes::Element& g) const {
    lanes.eliminate(swap, a, b, f, g);
  }
};

/// Decides each step from the two leading coefficients.
template <class Lanes>
struct Pivot {
  using Element = typename Lanes::Element;
  using Mask = typename Lanes::Mask;

  // deg f - deg g - 1, tracked instead of measured so that every lane takes the same path.
  typename Lanes::Count excess;

  /// `bits` is at least the bit length of N.
  POLYBATCH_INLINE explicit Pivot(int bits) : excess(bits + 1) { excess.flip_and_add(~Mask{}, Mask{}); }

  POLYBATCH_INLINE Mask swaps(const Lanes& lanes, Element g) const {
    return lanes.nonzero(g) & ~excess.negative();
  }

  POLYBATCH_INLINE Step<Lanes> next(const Lanes& lanes, Element f, Element g) {
    const Mask swap = swaps(lanes, g);
    excess.flip_and_add(swap, ~swap);
    return {swap, f, g};
  }

  /// Hears that the step just decided, which did not swap, has a and b doubled in these lanes.
  POLYBATCH_INLINE static void double_last_step(const Lanes& /*lanes*/, Mask /*doubled*/) {}

  /// After the last step: the lanes whose gcd is a constant.
  POLYBATCH_INLINE Mask coprime() const { return excess.negative(); }
};

/// Leaves the monic gcd in the table's f and its cofactors beside it, as plain values, given plain
/// operands in f and g. A table is the storage: EuclidTable shows what it provides.
template <class Lanes, class Table>
POLYBATCH_FUNCTION void extended_gcd(const Lanes& lanes, Table& table) {
  using Mask = typename Lanes::Mask;
  const int n = table.degree(), bits = table.bits();

  // Multiply both operands by the power of x that brings the larger to degree N. Quotients and cofactors
  // do not change.
  Mask raised[Table::kMaxBits] = {};
  POLYBATCH_DEVICE_UNROLL
  for (int i = Table::kMaxBits - 1; i >= 0; --i) {
    if (i >= bits) continue;
    raised[i] = table.top_is_zero(1 << i);
    table.raise_remainders(raised[i], 1 << i);
  }

  // The second operand is the first divisor, unless its degree is lower.
  table.start(lanes.nonzero(table.head_of_g()));
  Pivot<Lanes> pivot(bits);
  table.eliminate(pivot);

  // Read as Montgomery forms, the operands were f/R and g/R, which makes the cofactors R times too large.
  const auto scale = lanes.leave(lanes.inverse(table.head_of_f()));
  table.scale(scale, lanes.leave(scale));

  // Now deg f + deg g = 0, so excess + 1 is twice the degree of the gcd.
  pivot.excess.flip_and_add(Mask{}, ~Mask{});
  Mask borrow{};
  POLYBATCH_DEVICE_UNROLL
  for (int i = 0; i < Table::kMaxBits; ++i) {
    if (i >= bits) continue;
    const Mask degree = pivot.excess.bit(i + 1), top = (n >> i & 1) != 0 ? ~Mask{} : Mask{};
    table.raise_cofactors(degree, 1 << i);
    table.lower_gcd(top ^ degree ^ borrow, 1 << i);  // by N - degree
    table.lower_gcd(raised[i], 1 << i);
    borrow = (~top & (degree | borrow)) | (degree & borrow);
  }
}

}  // namespace polybatch::kernels
