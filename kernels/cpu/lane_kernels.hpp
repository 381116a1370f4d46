// Runs the algorithms on one type of lanes, a tile of problems at a time.
#pragma once
#include "kernels/algorithms/coefficient_ring.hpp"
#include "kernels/algorithms/massey.hpp"
#include "kernels/algorithms/resultant.hpp"
#include "kernels/algorithms/trials.hpp"
#include "kernels/cpu/tiles.hpp"

namespace polybatch::kernels {

template <class Lanes, class Tiles, int kTile, int kFused>
class LaneKernels {
  using Element = typename Lanes::Element;
  using Table = EuclidTable<Lanes, Element*, kFused>;
  using Ring = CoefficientRing<Lanes, Element*, kTile, kFused>;

 public:
  static constexpr int kLanes = Tiles::kLanes;

  explicit LaneKernels(const Lanes& lanes) : lanes_(lanes) {}

  static std::size_t scratch_bytes(int degree, bool frobenius) {
    return sizeof(Element) * most(Table::size(degree, 2), Ring::size(degree + 1, 5, frobenius) + 64);
  }

  void compute(const Batch& batch, void* scratch) const {
    const std::size_t in_stride = operands_of(batch.op) * batch.in_width,
                      out_stride = results_of(batch.op) * batch.out_width;
    for (std::size_t first = 0; first < batch.count; first += kLanes) {
      const int count = static_cast<int>(least<std::size_t>(kLanes, batch.count - first));
      const Tile<const u64> in{batch.in + first * in_stride, in_stride, count};
      const Tile<u64> out{batch.out + first * out_stride, out_stride, count};
      Arena<Element*> arena{static_cast<Element*>(scratch)};
      if (is_modular(batch.op)) {
        modular(batch, in, out, arena);
      } else if (batch.op == Op::lfsr) {
        recurrence(batch.degree, in, out, arena);
      } else {
        euclid(batch, in, out, arena);
      }
    }
  }

  void trial(const Candidates& candidates, const Trial& trial, u8* passed, void* scratch) const {
    const std::size_t stride = candidates.width;
    for (std::size_t first = 0; first < candidates.count; first += kLanes) {
      const int count = static_cast<int>(least<std::size_t>(kLanes, candidates.count - first));
      Arena<Element*> arena{static_cast<Element*>(scratch)};
      Ring ring(lanes_, arena, candidates.degree, candidates.degree + 1);
      load_modulus(ring, {candidates.rows + first * stride, stride, count});
      Tiles::store_mask(run_trial<Lanes::kBinary>(ring, trial), count, passed + first);
    }
  }

 private:
  void euclid(const Batch& batch, Tile<const u64> in, Tile<u64> out, Arena<Element*>& arena) const {
    const int length = batch.degree + 1, cofactors = results_of(batch.op) - 1;
    Table table(lanes_, arena, batch.degree, cofactors);
    Tiles::load(in, length, table.f());
    Tiles::load(in.at(batch.in_width), length, table.g());
    if (!Lanes::kBinary && is_scalar(batch.op)) {
      enter(table.f(), length);
      enter(table.g(), length);
      table.f()[0] = resultant(lanes_, table);
      return Tiles::store(table.f(), 1, out);
    }
    extended_gcd(lanes_, table);
    Tiles::store(table.f(), length, out);
    for (int c = 0; c < cofactors; ++c)
      Tiles::store(table.cofactor(c), length, out.at((c + 1) * batch.out_width));
  }

  void modular(const Batch& batch, Tile<const u64> in, Tile<u64> out, Arena<Element*>& arena) const {
    const int length = batch.degree + 1;
    Ring ring(lanes_, arena, batch.modulus_degree, length);
    load_modulus(ring, in.at(2 * batch.in_width));
    Element* const base = ring.residue();
    Element* result = ring.residue();
    Tiles::load(in, length, base);
    ring.reduce_operand(base, length);
    enter(base, ring.degree());

    if (!has_exponent(batch.op)) {
      // One factor in Montgomery form and one plain give a plain product.
      Tiles::load(in.at(batch.in_width), length, result);
      ring.reduce_operand(result, length);
      ring.multiply(result, base);
    } else {
      Element* const bits = arena.take(64);
      int loaded = -1;
      power(ring, result, base, batch.exponent_bits, [&](int i) {
        if (loaded != i / 64) Tiles::load_bits(in.at(batch.in_width + i / 64), bits);
        loaded = i / 64;
        return lanes_.nonzero(bits[i % 64]);
      });
      for (int i = 0; i < ring.degree(); ++i) result[i] = lanes_.leave(result[i]);
    }
    Tiles::store(result, ring.degree(), out);
  }

  /// Its three rows take less scratch than the five residues of a ring.
  void recurrence(int terms, Tile<const u64> in, Tile<u64> out, Arena<Element*>& arena) const {
    Element* const row = arena.take(terms + 64);
    row[terms] = Element{};
    Tiles::load(in, terms, row);
    Massey<Lanes, Element*>(lanes_, arena, terms).solve(row);
    Tiles::store(row, terms + 1, out);
  }

  static void load_modulus(Ring& ring, Tile<const u64> tile) {
    Tiles::load(tile, ring.degree() + (Lanes::kBinary ? 0 : 1), ring.modulus());
    ring.set_modulus();
  }

  void enter(Element* row, int length) const {
    for (int i = 0; i < length; ++i) row[i] = lanes_.enter(row[i]);
  }

  Lanes lanes_;
};

}  // namespace polybatch::kernels
