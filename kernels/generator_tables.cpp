#include "kernels/generator_tables.hpp"

#include <bit>

#include "kernels/algorithms/packed_ring.hpp"
#include "kernels/algorithms/transpose.hpp"
#include "kernels/lanes/word.hpp"

namespace polybatch::kernels {
namespace {

using Ops = SoftCarrylessOps<GeneratorTables>;

}  // namespace

GeneratorTables::GeneratorTables(int degree, u64 modulus, std::span<const u64> primes) {
  generator_.degree = degree;
  generator_.modulus = modulus;
  generator_.inverse = carryless_inverse<Ops>(modulus);
  generator_.one = 1;
  for (int i = 0; i < 64; ++i) generator_.one = times_x(generator_.one);
  for (const u64 q : primes) {
    u64 pattern = 0;
    for (u64 bit = 0; bit < 64; bit += q) pattern |= u64{1} << bit;
    generator_.primes[generator_.prime_count++] = {q, ~u64{0} / q, pattern, q - 64 % q};
  }
  build_jumps();
  build_traces();
  build_endings();
}

u64 GeneratorTables::product(u64 a, u64 b) const {
  return word_product<Ops>(a, b, generator_.modulus, generator_.inverse);
}

u64 GeneratorTables::times_x(u64 a) const {
  return a << 1 ^ (a >> (generator_.degree - 1)) * generator_.modulus;
}

/// The trace of an element is the parity of its bits under this mask.
u64 GeneratorTables::trace_mask() const {
  u64 mask = 0;
  for (int bit = 0; bit < generator_.degree; ++bit) {
    u64 conjugate = u64{1} << bit, sum = 0;
    for (int i = 0; i < generator_.degree; ++i, conjugate = product(conjugate, conjugate)) sum ^= conjugate;
    if (sum != 0) mask |= u64{1} << bit;
  }
  return mask;
}

void GeneratorTables::build_jumps() {
  const int rows = generator_.degree - Generator::kBlockBits;
  jumps_.resize(rows * 64);
  u64 odd_power = times_x(generator_.one);
  for (int j = 0; j < 64; ++j, odd_power = times_x(times_x(odd_power))) {
    u64 power = odd_power;
    for (int i = -Generator::kBlockBits; i < rows; ++i, power = product(power, power))
      if (i >= 0) jumps_[i * 64 + j] = power;
  }
  generator_.jumps = jumps_.data();
}

void GeneratorTables::build_traces() {
  const int n = generator_.degree, nibbles = (n + 3) / 4;
  const u64 mask = trace_mask();
  traces_.resize(n * nibbles * 16);
  u64 odd_power = times_x(generator_.one);
  for (int j = 0; j < n; ++j, odd_power = times_x(times_x(odd_power))) {
    Lanes* table = &traces_[j * nibbles * 16];
    const u64 stride = product(odd_power, odd_power);
    u64 lowest = product(1, odd_power);  // the element whose only bit is bit 0, times this lane's power
    for (int w = 0; w < Generator::kWords; ++w) {
      u64 square[64] = {};
      for (u64& traces : square) {
        u64 element = lowest;
        for (int bit = 0; bit < n; ++bit, element = times_x(element))
          traces |= static_cast<u64>(__builtin_parityll(element & mask)) << bit;
        lowest = product(lowest, stride);
      }
      transpose_64(square);
      for (int nibble = 0; nibble < nibbles; ++nibble)
        for (unsigned value = 1; value < 16; ++value)
          table[nibble * 16 + value].words[w] = table[nibble * 16 + (value & (value - 1))].words[w] ^
                                                square[4 * nibble + std::countr_zero(value)];
    }
  }
  generator_.traces = traces_.front().words;
}

void GeneratorTables::build_endings() {
  constexpr int kBits = Generator::kBlockBits;
  endings_.resize(Generator::kLanes);
  for (int top = 0; top < Generator::kLanes; ++top) {
    for (int lane = 0; lane < Generator::kLanes; ++lane) {
      bool in_order = true;
      for (int length = 1; length <= kBits && in_order; ++length)
        in_order = ((2 * lane + 1) & ((1 << length) - 1)) > top >> (kBits - length);
      if (in_order) endings_[top].words[lane / 64] |= u64{1} << (lane % 64);
    }
  }
  generator_.endings = endings_.front().words;
}

}  // namespace polybatch::kernels
