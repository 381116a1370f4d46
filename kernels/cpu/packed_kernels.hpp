// The CPU kernels over GF(2) on packed words, which take one problem at a time.
#pragma once
#include "kernels/algorithms/additive_fft.hpp"
#include "kernels/algorithms/packed_factors.hpp"
#include "kernels/cpu/instruction_set.hpp"

namespace polybatch::kernels {

/// The first lane of a vector's carry-less products. The compiler drops the others.
template <class Ops>
struct FirstLane {
  using Vector = u64;
  using Sum = typename Ops::Sum;

  POLYBATCH_INLINE static bool any(u64 mask) { return mask != 0; }
  POLYBATCH_INLINE static void accumulate(Sum& sum, u64 a, u64 b) {
    Ops::accumulate(sum, typename Ops::Vector{a}, typename Ops::Vector{b});
  }
  POLYBATCH_INLINE static Wide<u64> halves(Sum sum) {
    if constexpr (sizeof(typename Ops::Vector) == sizeof(u64)) {
      return Ops::halves(sum);
    } else {
      return {static_cast<u64>(sum.first[0]), static_cast<u64>(sum.first[1])};
    }
  }
  POLYBATCH_INLINE static void shift_down(Sum& sum) {
    if constexpr (sizeof(typename Ops::Vector) == sizeof(u64)) {
      sum = {sum.high, 0};
    } else {
      sum.first = __builtin_shufflevector(sum.first, decltype(sum.first){}, 1, 2);
    }
  }
};

/// Long rows pass through the vectors of `Lanes`.
template <class Isa, class Lanes = typename Isa::Carryless>
class PackedKernels {
  using Ops = FirstLane<typename Isa::Carryless>;
  using Row = PackedRow<Ops>;

 public:
  static void compute(Op op, const Words* operands, Words* results, u64* scratch) {
    Arena<u64*> arena{scratch};
    if (is_modular(op)) {
      *results = modular(op, operands[0], operands[1], operands[2], arena);
      return;
    }
    PackedEuclid<Ops, Lanes> euclid(arena, most(operands[0].size, operands[1].size), results_of(op) - 1);
    euclid.run(operands[0], operands[1]);
    for (int k = 0; k < results_of(op); ++k) results[k] = euclid.result(k).view();
  }

  static void factor(Words f, FactorSink sink, u64* scratch) {
    static_assert(PackedFactors<Ops, Lanes>::size(1) <= single_scratch_words(1));
    Arena<u64*> arena{scratch};
    PackedFactors<Ops, Lanes>(arena, f).list(
        [sink](Words prime, int times) { sink.add(sink.list, prime, times); });
  }

  static void multiply(Words f, Words g, u64* product, u64* scratch) {
    if (product_scratch_words(f, g) != 0)
      return AdditiveFft<typename Isa::Carryless, Ops>::multiply(f, g, product, scratch);
    Row(product).assign_product(f.size < g.size ? g : f, f.size < g.size ? f : g);
  }

 private:
  static Words modular(Op op, Words f, Words g, Words m, Arena<u64*>& arena) {
    const int room = 2 * most(most(f.size, has_exponent(op) ? 0 : g.size), m.size) + 2;
    Row modulus(arena.take(room)), result(arena.take(room)), product(arena.take(room)),
        base(arena.take(room));
    modulus.assign(m);
    const auto multiply = [&](Words a, Words b) {
      product.assign_product(a, b);
      product.reduce(modulus);
      result.swap(product);
    };
    if (!has_exponent(op)) {
      multiply(f, g);
      return result.view();
    }
    base.assign(f);
    base.reduce(modulus);
    result.assign(modulus.degree() > 0 ? 1 : 0);
    int bit = 64 * g.size - 1;
    while (bit >= 0 && !bit_of(g.data, bit)) --bit;
    for (; bit >= 0; --bit) {
      multiply(result.view(), result.view());
      if (bit_of(g.data, bit)) multiply(result.view(), base.view());
    }
    return result.view();
  }
};

}  // namespace polybatch::kernels
