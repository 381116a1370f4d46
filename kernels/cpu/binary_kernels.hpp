// The CPU kernels that exist only over GF(2): packed trials, the sieve and the unordered generator.
#pragma once
#include "kernels/algorithms/berlekamp_massey.hpp"
#include "kernels/algorithms/necklaces.hpp"
#include "kernels/algorithms/packed_ring.hpp"
#include "kernels/algorithms/sieve.hpp"
#include "kernels/algorithms/trials.hpp"
#include "kernels/cpu/instruction_set.hpp"
#include "kernels/cpu/tiles.hpp"
#include "kernels/lanes/gf2.hpp"

namespace polybatch::kernels {

template <class Isa>
class BinaryKernels {
  using Carryless = typename Isa::Carryless;
  using Packed = typename Carryless::Vector;
  using Lanes = Gf2Lanes<typename Isa::Bits>;
  using Slice = typename Lanes::Element;
  static constexpr int kUnrolledWords = sizeof(Packed) > 8 ? 7 : 0;  // not for products done in software

 public:
  static void packed_trial(const Candidates& candidates, const Trial& trial, u8* passed, void* scratch) {
    using Tiles = WordTiles<Packed, Isa>;
    const std::size_t stride = candidates.width;
    for (std::size_t first = 0; first < candidates.count; first += Tiles::kLanes) {
      const int count = static_cast<int>(least<std::size_t>(Tiles::kLanes, candidates.count - first));
      Arena<Packed*> arena{static_cast<Packed*>(scratch)};
      PackedRing<Carryless, Packed*, u8[128], kUnrolledWords> ring(arena, candidates.degree);
      Tiles::load({candidates.rows + first * stride, stride, count}, candidates.width, ring.modulus());
      ring.set_modulus();
      Tiles::store_mask(run_trial<true>(ring, trial), count, passed + first);
    }
  }

  static void cross_off(const SieveStep& step, u64* places) {
    using Group = typename Isa::U32::Vector;
    constexpr std::size_t kGroup = sizeof(Group) / sizeof(u32);
    for (std::size_t first = 0; first < step.count; first += kGroup) {
      const std::size_t count = least(kGroup, step.count - first);
      Group group{};
      for (std::size_t i = 0; i < count; ++i) group[i] = step.irreducibles[first + i];
      const Group starts = first_multiple(group, step.depth, step.base, step.degree);
      for (std::size_t i = 0; i < count; ++i) walk(group[i], starts[i], step, places);
    }
  }

  static std::size_t generate(const Generator& generator, u64& block, u64 end, u64* found,
                              std::size_t capacity, void* scratch) {
    constexpr int kWords = sizeof(Slice) / 8;
    const int n = generator.degree;
    Arena<Slice*> arena{static_cast<Slice*>(scratch)};
    Slice *sequence = arena.take(2 * n + 2), *polynomial = arena.take(64), *work = arena.take(3 * n + 2);
    sequence[2 * n + 1] = Slice{};

    alignas(64) u64 powers[64];  // alpha^(k (2j + 1)), for k = `reached` << kBlockBits
    for (u64& power : powers) power = generator.one;
    u64 reached = 0;
    std::size_t count = 0;
    for (; count + Generator::kLanes <= capacity; ++block) {
      const LiveBlock live = next_live_block(n, block);
      block = least(live.number, end);
      if (block == end) break;
      u64 taken[Generator::kWords];
      taken_lanes(generator, live, taken);
      jump(generator, block - reached, powers);
      reached = block;

      for (int first = 0; first < Generator::kWords; first += kWords) {
        traces(generator, powers, first, sequence);
        berlekamp_massey<Lanes>(n, sequence, polynomial, work);
        for (int i = n + 1; i < 64; ++i) polynomial[i] = Slice{};
        transpose_64(polynomial);
        for (int w = 0; w < kWords; ++w)
          for (u64 lanes = taken[first + w]; lanes != 0; lanes &= lanes - 1)
            found[count++] = polynomial[__builtin_ctzll(lanes)][w];
      }
    }
    return count;
  }

 private:
  /// Marks the multiples of g from the one at `place`.
  static void walk(u32 g, u32 place, const SieveStep& step, u64* places) {
    const u32 multiples = u32{1} << (step.width - 2 - step.depth);
    const u32 a = next_multiple(g, 1), b = next_multiple(g, 2);
    const auto mark = [places](u32 at) { places[at / 64] |= u64{1} << (at % 64); };
    if (multiples < 4) {
      mark(place);
      if (multiples == 2) mark(place ^ a);
      return;
    }
    for (u32 done = 4; done <= multiples; place ^= next_multiple(g, done), done += 4) {
      mark(place);
      mark(place ^ a);
      mark(place ^ b);
      mark(place ^ a ^ b);
    }
  }

  /// Moves the powers on by `blocks`.
  static void jump(const Generator& generator, u64 blocks, u64* powers) {
    const Packed modulus = Packed{} + generator.modulus, inverse = Packed{} + generator.inverse;
    for (; blocks != 0; blocks &= blocks - 1) {
      const u64* factors = generator.jumps + 64 * __builtin_ctzll(blocks);
      for (int j = 0; j < generator.degree; j += sizeof(Packed) / 8) {
        Packed power, factor;
        __builtin_memcpy(&power, powers + j, sizeof power);
        __builtin_memcpy(&factor, factors + j, sizeof factor);
        power = word_product<Carryless>(power, factor, modulus, inverse);
        __builtin_memcpy(powers + j, &power, sizeof power);
      }
    }
  }

  /// sequence[j] = Tr(beta^j) for j up to 2n, in the lanes that start at word `first` of the block.
  static void traces(const Generator& generator, const u64* powers, int first, Slice* sequence) {
    using Stored [[gnu::may_alias]] = Slice;
    const int n = generator.degree, nibbles = (n + 3) / 4;
    const u64* table = generator.traces + first;
    for (int j = 0; j < n; ++j) {
      Slice sum{};
      u64 power = powers[j];
      for (int nibble = 0; nibble < nibbles; ++nibble, power >>= 4, table += 16 * Generator::kWords)
        sum ^= *reinterpret_cast<const Stored*>(table + power % 16 * Generator::kWords);
      sequence[2 * j + 1] = sum;
      sequence[2 * j + 2] = sequence[j + 1];
    }
  }
};

}  // namespace polybatch::kernels
