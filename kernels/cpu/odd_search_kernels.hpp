// The CPU kernels of searches over Z_p, on 16-bit lanes: the sieve and the unordered generator.
#pragma once
#include "kernels/algorithms/lyndon_words.hpp"
#include "kernels/algorithms/newton_identities.hpp"
#include "kernels/cpu/instruction_set.hpp"
#include "kernels/lanes/montgomery.hpp"

namespace polybatch::kernels {

template <class Lanes>
class OddSearchKernels {
  using Element = typename Lanes::Element;
  using Ops = typename Lanes::Ops;
  static constexpr int kLanes = sizeof(Element) / sizeof(u16), kMaxDegree = OddGenerator::kMaxDegree;

 public:
  /// A lane has one irreducible g. Each choice of the coefficients from x^depth up has one multiple of g,
  /// whose lower coefficients are minus the remainder of the others. Counting up adds 1 to every digit that
  /// changes.
  static void cross_off(const OddSieveStep& step, u8* places) {
    const Lanes lanes = modulo(step.p);
    const int depth = step.depth, counted = step.width - depth;
    for (std::size_t first = 0; first < step.count; first += kLanes) {
      Element tail[OddSieveStep::kMaxDepth], ending[OddSieveStep::kMaxDepth], power[OddSieveStep::kMaxDepth];
      for (int i = 0; i < depth; ++i) {
        power[i] = lanes.sub(Element{}, load(step.irreducibles + i * step.stride + first));
        tail[i] = lanes.enter(power[i]);
        ending[i] = Element{};
      }
      const auto shift_in = [&](Element* row, Element constant) POLYBATCH_INLINE_LAMBDA {
        const Element top = row[depth - 1];
        for (int i = depth - 1; i > 0; --i) row[i] = lanes.add(row[i - 1], lanes.mul(top, tail[i]));
        row[0] = lanes.sub(lanes.mul(top, tail[0]), constant);
      };
      for (int i = step.degree; i >= 0; --i) shift_in(ending, Ops::splat(step.base[i]));

      Carries carries;
      for (int j = 0; j < counted; ++j, shift_in(power, Element{}))
        for (int i = 0; i < depth; ++i)
          carries[j][i] = j > 0 ? lanes.add(carries[j - 1][i], power[i]) : power[i];
      walk(lanes, step, static_cast<int>(least<std::size_t>(kLanes, step.count - first)), carries, ending,
           places);
    }
  }

  static std::size_t generate(const OddGenerator& generator, u64& block, u64 end, u64* found,
                              std::size_t capacity) {
    const Lanes lanes = modulo(generator.modulus), field = modulo(generator.exponents.p);
    const int n = generator.exponents.degree;
    const Packing packing(field.p(), n);
    Powers powers = {};
    for (u16& constant : powers[0]) constant = first_power(lanes)[0];
    u64 reached = 0;
    u64* next = found;
    while (block < end && next + Exponents::kLanes <= found + capacity) {
      u64 taken[Exponents::kWords], any = 0;
      taken_lanes(generator.exponents, block, taken);
      for (const u64 word : taken) any |= word;
      if (any == 0) {
        block = least(next_live_block(generator.exponents, block + 1), end);
        continue;
      }
      jump(lanes, generator, block - reached, powers);
      reached = block++;
      for (int w = 0; w < Exponents::kWords; ++w)
        if (taken[w] != 0)
          next = emit(lanes, field, generator, packing, powers, generator.traces + w * n * n * 64, taken[w],
                      next);
    }
    return next - found;
  }

 private:
  using Carries =
      Element[OddSieveStep::kMaxWidth][OddSieveStep::kMaxDepth];  // by the highest digit that changes
  using Powers = u16[kMaxDegree][kMaxDegree];  // [i][j]: coefficient i of alpha^((j + 1) block span)

  /// A result is put together from parts, each of as many digits as a lane holds.
  struct Packing {
    static constexpr int kMaxParts = 8;

    int parts = 0;
    u64 scales[kMaxParts] = {};
    u8 part_of[kMaxDegree + 1] = {};

    Packing(u64 p, int n) {
      for (int k = 1; k <= n; ++k) {
        if (parts == 0 || scales[parts - 1] * p > 1 << 16) scales[parts++] = 1;
        scales[parts - 1] *= p;
        part_of[k] = parts - 1;
      }
    }
  };

  static Lanes modulo(u64 modulus) { return Lanes(montgomery_constants(modulus, Lanes::kRadixBits)); }

  POLYBATCH_INLINE static Element load(const u16* entries) {
    Element element;
    __builtin_memcpy(&element, entries, sizeof element);
    return element;
  }

  static void walk(const Lanes lanes, const OddSieveStep& step, int count, const Carries& carries,
                   Element* ending, u8* __restrict places) {
    const int depth = step.depth, counted = step.width - depth;
    const u64 p = step.p;
    const Element radix = Ops::splat(p);
    u64 digits[OddSieveStep::kMaxWidth + 1] = {}, run = 1;
    Element ranks{};
    for (int i = depth - 1; i >= 0; --i, run *= p) ranks = ranks * radix + ending[i];
    for (;; places += run) {
      u16 at[kLanes];
      __builtin_memcpy(at, &ranks, sizeof at);
      POLYBATCH_UNROLL
      for (int lane = 0; lane < count; ++lane) places[at[lane]] = 1;
      int j = 0;
      while (++digits[j] == p) digits[j++] = 0;
      if (j == counted) return;
      ranks = Element{};
      for (int i = depth - 1; i >= 0; --i) {
        ending[i] = lanes.sub(ending[i], carries[j][i]);
        ranks = ranks * radix + ending[i];
      }
    }
  }

  /// Moves the powers on by `blocks`.
  static void jump(const Lanes lanes, const OddGenerator& generator, u64 blocks, Powers& powers) {
    const int n = generator.exponents.degree;
    for (; blocks != 0; blocks &= blocks - 1) {
      for (int j = 0; j < n; j += kLanes) {
        const u16* row = generator.jumps + __builtin_ctzll(blocks) * n * n * kMaxDegree + j;
        Element before[kMaxDegree];
        for (int m = 0; m < n; ++m) before[m] = load(powers[m] + j);
        for (int i = 0; i < n; ++i, row += n * kMaxDegree) {
          const Element after = jumped_power(
              lanes, n, [&](int m) { return before[m]; }, [&](int m) { return load(row + m * kMaxDegree); });
          __builtin_memcpy(powers[i] + j, &after, sizeof after);
        }
      }
    }
  }

  /// Writes the results of those of 64 lanes that are `taken`, and returns their end.
  static u64* emit(const Lanes lanes, const Lanes field, const OddGenerator& generator,
                   const Packing& packing, const Powers& powers, const u16* traces, u64 taken,
                   u64* __restrict next) {
    constexpr int kTile = 64 / kLanes;
    const int n = generator.exponents.degree, count = packing.parts;
    const Element radix = Ops::splat(field.p());
    Element parts[Packing::kMaxParts][kTile];
    for (int part = 0; part < count; ++part) {
      POLYBATCH_UNROLL
      for (Element& element : parts[part]) element = Element{};
    }
    minimal_polynomials<kTile>(
        lanes, field, generator,
        [&](int j, int i) POLYBATCH_INLINE_LAMBDA { return Ops::splat(powers[i][j]); },
        [&](int j, int i, int t)
            POLYBATCH_INLINE_LAMBDA { return load(traces + (j * n + i) * 64 + t * kLanes); },
        [&](int k, int t, Element digit) POLYBATCH_INLINE_LAMBDA {
          Element& part = parts[packing.part_of[k]][t];
          part = part * radix + digit;
        });

    using Part [[gnu::may_alias]] = u16;
    const Part* const flat = reinterpret_cast<const Part*>(parts);
    for (; taken != 0; taken &= taken - 1) {
      const Part* const lane = flat + __builtin_ctzll(taken);
      u64 value = (packing.scales[0] + lane[0]) * packing.scales[1] + lane[64];  // p^n is above 2^16
      for (int part = 2; part < count; ++part) value = value * packing.scales[part] + lane[64 * part];
      *next++ = value;
    }
    return next;
  }
};

}  // namespace polybatch::kernels
