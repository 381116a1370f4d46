// The trials over GF(2) on packed words, a problem to each 64-bit lane of `Ops`. They leave their gcds to the
// caller, since bit-slicing does those several times faster.
#pragma once
#include "kernels/algorithms/packed_ring.hpp"
#include "kernels/algorithms/trials.hpp"
#include "kernels/cpu/tiles.hpp"

namespace polybatch::kernels {

template <class Ops>
class PackedTrials {
  using Vector = typename Ops::Vector;
  using Tiles = WordTiles<Vector, Ops>;
  using BaseRing = PackedRing<Ops, Vector*, u8[128], Tiles::kLanes == 1 ? 0 : 7>;

  class Ring : public BaseRing {
   public:
    Ring(Arena<Vector*>& arena, int degree, Tile<u64> pairs) : BaseRing(arena, degree), pairs_(pairs) {}

    Vector coprime(Vector* r) {
      const int words = this->degree() / 64 + 1;
      Tiles::store(this->modulus(), words, pairs_);
      Tiles::store(r, words, pairs_.at(words));
      return ~Vector{};
    }

   private:
    Tile<u64> pairs_;
  };

 public:
  static void run(const Candidates& candidates, const Trial& trial, u8* passed, u64* pairs, void* scratch) {
    const std::size_t stride = candidates.width;
    for (std::size_t first = 0; first < candidates.count; first += Tiles::kLanes) {
      const int count = static_cast<int>(least<std::size_t>(Tiles::kLanes, candidates.count - first));
      Arena<Vector*> arena{static_cast<Vector*>(scratch)};
      Ring ring(arena, candidates.degree, {pairs + 2 * first * stride, 2 * stride, count});
      Tiles::load({candidates.rows + first * stride, stride, count}, candidates.width, ring.modulus());
      ring.set_modulus();
      Tiles::store_mask(run_trial<true>(ring, trial), count, passed + first);
    }
  }
};

}  // namespace polybatch::kernels
