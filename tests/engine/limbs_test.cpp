// The arithmetic on 52-bit multipliers against plain remainders. A twin in software stands for the two
// instructions, so this runs on every processor.
#include <gtest/gtest.h>

#include "kernels/lanes/montgomery52.hpp"
#include "kernels/lanes/word.hpp"
#include "kernels/lanes/zp.hpp"
#include "tests/support/random.hpp"

namespace polybatch::testing {
namespace {

struct SoftLimbOps : kernels::WordOps<Word, struct SoftLimbs> {
  static constexpr Word kLimb = ~Word{0} >> 12;

  static Word add_low(Word sum, Word a, Word b) { return sum + (a * b & kLimb); }
  static Word add_high(Word sum, Word a, Word b) {
    return sum + static_cast<Word>(__uint128_t{a & kLimb} * (b & kLimb) >> 52);
  }
};

template <class Arithmetic>
void check_limbs(Word p, Word terms) {
  ASSERT_TRUE(Arithmetic::holds(p, terms) && !Arithmetic::holds(p, terms + 1)) << p;
  const kernels::ZpLanes<Arithmetic> lanes(kernels::montgomery_constants(p, Arithmetic::kRadixBits));
  const auto times = [p](Word a, Word b) { return __uint128_t{a} * b % p; };
  // A reduced result lacks one factor of the radix.
  const auto is = [&](Word result, __uint128_t sum) {
    return result < p && times(result, lanes.one()) == sum % p;
  };
  Random random(p);
  const Word edges[] = {0, 1, p - 1, p - 2, p / 2, SoftLimbOps::kLimb % p, (p & ~SoftLimbOps::kLimb) - 1};
  const auto draw = [&] { return (random.word() % 2 == 0 ? edges[random.word() % 7] : random.word()) % p; };

  for (std::size_t i = 0; i < effort(5000); ++i) {
    const Word a = draw(), b = draw(), c = draw(), x = draw(), y = draw(), z = draw();
    ASSERT_EQ(lanes.add(a, b), static_cast<Word>((__uint128_t{a} + b) % p));
    ASSERT_EQ(lanes.add(lanes.sub(a, b), b), a);
    ASSERT_TRUE(is(lanes.mul(a, x), times(a, x))) << p;
    ASSERT_TRUE(is(lanes.cross(a, x, b, y), times(a, x) + p - times(b, y))) << p;
    ASSERT_TRUE(
        is(lanes.combine(lanes.combination(a, b, c), x, y, z), times(a, x) + times(b, y) + times(c, z)))
        << p;
  }
  // One product many times over fills the columns furthest.
  for (std::size_t i = 0; i < effort(100); ++i) {
    const Word a = draw(), b = draw();
    typename Arithmetic::Sum sum{};
    for (Word term = 1; term <= terms; ++term) {
      lanes.accumulate(sum, a, b);
      ASSERT_TRUE(is(lanes.total(sum), times(a, b) * term))
          << term << " of " << a << " * " << b << " mod " << p;
    }
  }
}

TEST(Limbs, OneLimbToItsLimits) {
  for (const Word p : {(Word{1} << 31) + 11, (Word{1} << 32) + 15, (Word{1} << 50) - 27})
    check_limbs<kernels::Montgomery52<SoftLimbOps>>(p, 4096);
}

TEST(Limbs, TwoLimbsToTheirLimits) {
  for (const Word p : {(Word{1} << 50) + 55, (Word{1} << 61) - 1, Word{0} - 0xffffffff, Word{0} - 59})
    check_limbs<kernels::Montgomery104<SoftLimbOps>>(p, 1360);
}

}  // namespace
}  // namespace polybatch::testing
