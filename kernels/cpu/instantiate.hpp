// Makes an InstructionSet from a description `Isa`, which has:
//   kTile           how many bit-sliced sums its registers hold
//   kFusedBits, kFusedBytes   how many Euclid steps one pass takes over GF(2), and for p < 256
//   Bits            the Ops of Gf2Lanes          Carryless   the Ops of PackedRing
//   U16, U32, U64   the Ops of Montgomery        Pairs       what Montgomery31 and Montgomery62 multiply
//   any(v)          whether any bit of any of those vectors is set
#pragma once
#include "kernels/cpu/lane_kernels.hpp"
#include "kernels/cpu/long_kernels.hpp"
#include "kernels/cpu/odd_search_kernels.hpp"
#include "kernels/cpu/packed_kernels.hpp"
#include "kernels/cpu/packed_trials.hpp"
#include "kernels/cpu/rejection_kernel.hpp"
#include "kernels/cpu/search_kernels.hpp"
#include "kernels/cpu/trit_tiles.hpp"
#include "kernels/lanes/montgomery31.hpp"
#include "kernels/lanes/montgomery62.hpp"
#include "kernels/lanes/zp.hpp"
#include "kernels/routing.hpp"

namespace polybatch::kernels {

template <class Isa, class Arithmetic, int kTile, int kFused, class Function>
auto with_montgomery(u64 p, Function function) {
  using Lanes = ZpLanes<Arithmetic>;
  using Kernels = LaneKernels<Lanes, WordTiles<typename Lanes::Element, Isa>, kTile, kFused>;
  return function(Kernels(Lanes(montgomery_constants(p, Arithmetic::kRadixBits))));
}

/// Calls the function with the kernels of the cheapest lanes that hold sums of `terms` products mod p.
template <class Isa, class Function>
auto with_kernels(u64 p, int terms, Function function) {
  using Binary = Gf2Lanes<typename Isa::Bits>;
  using Tiny = Montgomery8<typename Isa::U16, true>;
  using Small = Montgomery8<typename Isa::U16, false>;
  switch (lane_width(p)) {
    case LaneWidth::bit:
      return function(
          LaneKernels<Binary, BitTiles<typename Binary::Element, Isa>, Isa::kTile, Isa::kFusedBits>({}));
    case LaneWidth::bits16:
      if (Tiny::holds(p, terms)) return with_montgomery<Isa, Tiny, 4, Isa::kFusedBytes>(p, function);
      if (Small::holds(p, terms)) return with_montgomery<Isa, Small, 4, Isa::kFusedBytes>(p, function);
      return with_montgomery<Isa, Montgomery<typename Isa::U16>, 2, 1>(p, function);
    case LaneWidth::bits31:
      return with_montgomery<Isa, Montgomery31<typename Isa::U32, typename Isa::Pairs>, Isa::kTile / 2, 1>(
          p, function);
    case LaneWidth::bits32: return with_montgomery<Isa, Montgomery<typename Isa::U32>, 1, 1>(p, function);
    case LaneWidth::bits64: break;
  }
  if constexpr (sizeof(typename Isa::U64::Vector) > sizeof(u64)) {
    if (p >> 62 == 0) return with_montgomery<Isa, Montgomery62<typename Isa::Pairs>, 2, 1>(p, function);
  }
  return with_montgomery<Isa, Montgomery<typename Isa::U64>, 1, 1>(p, function);
}

template <class Isa>
using TritKernels = LaneKernels<Gf3Lanes<typename Isa::Bits>, TritTiles<typename Isa::Bits>, 2, 2>;

/// How many of so many problems go to the bit-sliced lanes of GF(3). The rest take 16-bit lanes.
template <class Isa>
std::size_t trit_share(u64 p, std::size_t count) {
  const std::size_t rest = count % TritKernels<Isa>::kLanes;
  return p != 3 ? 0 : rest < TritKernels<Isa>::kLanes / routing::kTritGain ? count - rest : count;
}

/// The most products that a batch adds up before it reduces them.
POLYBATCH_INLINE int longest_sum(const Batch& batch) {
  return most(2, batch.op == Op::lfsr ? batch.degree + 1 : batch.modulus_degree);
}

template <class Isa>
void compute_on_lanes(const Batch& batch, void* scratch) {
  Batch part = batch;
  part.count = trit_share<Isa>(batch.p, batch.count);
  TritKernels<Isa>({}).compute(part, scratch);
  part.in += part.count * operands_of(batch.op) * batch.in_width;
  part.out += part.count * results_of(batch.op) * batch.out_width;
  part.count = batch.count - part.count;
  with_kernels<Isa>(batch.p, longest_sum(batch),
                    [&](const auto& kernels) { kernels.compute(part, scratch); });
}

template <class Isa>
void trial_on_lanes(const Candidates& candidates, const Trial& trial, u8* passed, void* scratch) {
  Candidates part = candidates;
  part.count = trit_share<Isa>(candidates.p, candidates.count);
  TritKernels<Isa>({}).trial(part, trial, passed, scratch);
  part.rows += part.count * part.width;
  passed += part.count;
  part.count = candidates.count - part.count;
  with_kernels<Isa>(part.p, part.degree,
                    [&](const auto& kernels) { kernels.trial(part, trial, passed, scratch); });
}

/// Calls the function with the cheapest of the search kernels that hold sums of `terms` products.
template <class Isa, class Function>
auto with_odd_search_kernels(u64 modulus, int terms, Function function) {
  using Tiny = Montgomery8<typename Isa::U16, true>;
  using Small = Montgomery8<typename Isa::U16, false>;
  if (Tiny::holds(modulus, terms)) return function(OddSearchKernels<ZpLanes<Tiny>>());
  if (Small::holds(modulus, terms)) return function(OddSearchKernels<ZpLanes<Small>>());
  return function(OddSearchKernels<ZpLanes<Montgomery<typename Isa::U16>>>());
}

template <class Isa>
constexpr InstructionSet instantiate(const char* name, int carryless_cycles) {
  return {
      .name = name,
      .lanes =
          [](u64 p) { return with_kernels<Isa>(p, 2, [](const auto& kernels) { return kernels.kLanes; }); },
      .carryless_cycles = carryless_cycles,
      // The lanes for the fewest terms have the widest tiles, and so need the most.
      .scratch_bytes =
          [](u64 p, int degree, bool frobenius) {
            const auto bytes = [&](const auto& kernels) { return kernels.scratch_bytes(degree, frobenius); };
            return most(with_kernels<Isa>(p, 2, bytes), p == 3 ? bytes(TritKernels<Isa>({})) : 0);
          },
      .compute = compute_on_lanes<Isa>,
      .trial = trial_on_lanes<Isa>,
      .packed_trial = PackedTrials<typename Isa::Carryless>::run,
      .cross_off = SearchKernels<Isa>::cross_off,
      .generate = SearchKernels<Isa>::generate,
      .cross_off_odd =
          [](const OddSieveStep& step, u8* places) {
            with_odd_search_kernels<Isa>(step.p, 1, [&](auto kernels) { kernels.cross_off(step, places); });
          },
      .generate_odd =
          [](const OddGenerator& generator, u64& block, u64 end, u64* found, std::size_t capacity) {
            return with_odd_search_kernels<Isa>(
                generator.modulus, generator.exponents.degree,
                [&](auto kernels) { return kernels.generate(generator, block, end, found, capacity); });
          },
      .reject = reject_crcs<Isa>,
      .single = PackedKernels<Isa>::compute,
      .factor = PackedKernels<Isa>::factor,
      .multiply = PackedKernels<Isa>::multiply,
      .long_kernels = long_kernels<typename Isa::Carryless>(),
  };
}

}  // namespace polybatch::kernels
