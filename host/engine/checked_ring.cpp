#include "host/engine/checked_ring.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "host/engine/long_arithmetic.hpp"
#include "polybatch/error.hpp"

namespace polybatch {

using reference::Fingerprint;

void fail_long_check(std::int64_t degree, const char* what) {
  throw VerificationError(fmt::format(
      "the CPU kernels failed verification: modulo a polynomial of degree {} over GF(2), {} is wrong", degree,
      what));
}

void CheckedRing::checked_squares(Row& r, int times) {
  for (; times > 0; --times) {
    const Fingerprint before(r);
    LongRing::square(r, 1);
    if (!last_step_fits(true, before * before, r)) fail_long_check(degree(), "a square");
  }
}

void CheckedRing::square(Row& r, int times) {
  const double work = times * costs().square;
  if (times <= 4)
    return allowances_.steps.affords(times * step_check_cycles(), work) ? checked_squares(r, times)
                                                                        : LongRing::square(r, times);
  const double checkpoint = 60 + 0.5 * words(), checked = 1.5 * (costs().square + step_check_cycles());
  const int stride = std::max(1, static_cast<int>(std::sqrt(times * checkpoint / checked)));
  if (!allowances_.chains.affords(times * checkpoint / stride + stride * checked, work))
    return LongRing::square(r, times);

  // `stride` squarings take each checkpoint to the next, and so the sum of all but the last to that of all
  // but the first.
  const Row first = r;
  Row sum = zero();
  for (int left = times / stride; left > 0; --left) {
    add_words(sum.data(), r);
    LongRing::square(r, stride);
  }
  Row expected = sum;
  add_words(expected.data(), first);
  add_words(expected.data(), r);
  checked_squares(sum, stride);
  if (sum != expected) fail_long_check(degree(), "a chain of squares");
  checked_squares(r, times % stride);
}

void CheckedRing::multiply(Row& r, const Row& a) {
  if (!allowances_.steps.affords(step_check_cycles(), costs().multiply)) return LongRing::multiply(r, a);
  const Fingerprint product = Fingerprint(r) * Fingerprint(a);
  LongRing::multiply(r, a);
  if (!last_step_fits(false, product, r)) fail_long_check(degree(), "a product");
}

Poly CheckedRing::leave(Row r) {
  Row plain_one = zero();
  plain_one[0] = 1;
  multiply(r, plain_one);
  return to_poly(trimmed(r));
}

Poly long_power(const kernels::InstructionSet& cpu, PolyView f, std::span<const Word> exponent, PolyView m,
                Allowances& allowances) {
  std::int64_t bit = degree(Field(), trimmed(exponent));
  if (bit < 0) return {1};
  CheckedRing ring(cpu, m, LongRing::Modulus::exactly, allowances);
  const LongRing::Row base = ring.enter(f);
  LongRing::Row power = base;
  int squares = 0;  // that are due
  while (bit-- > 0) {
    ++squares;
    if (coefficient(Field(), exponent, bit) == 0) continue;
    ring.square(power, std::exchange(squares, 0));
    ring.multiply(power, base);
  }
  ring.square(power, squares);
  return ring.leave(std::move(power));
}

}  // namespace polybatch
