// What the kernels that work modulo a polynomial share. A block is one warp, a thread has whole problems,
// and their residues are interleaved in the warp's scratch memory, so that every access is contiguous.
#pragma once
#include "kernels/algorithms/coefficient_ring.hpp"
#include "kernels/cuda/sliced_ring.cuh"

namespace polybatch::kernels::gpu {

template <class Element>
struct WarpRow {
  Element* first;

  POLYBATCH_INLINE Element& operator[](int i) const { return first[i * kWarp]; }
  POLYBATCH_INLINE WarpRow operator+(int i) const { return {first + i * kWarp}; }
};

struct Scratch {
  void* global;  // null for shared memory
  int elements;  // of one thread

  template <class Element>
  POLYBATCH_DEVICE Arena<WarpRow<Element>> arena() const {
    Element* slab = global == nullptr ? shared_memory<Element>()
                                      : static_cast<Element*>(global) + u64{blockIdx.x} * kWarp * elements;
    return {{slab + threadIdx.x}};
  }
};

/// A ring, with the field whose units it takes.
template <int kWidth>
struct Sliced {
  using Field = Binary;
  using Ring = SlicedRing<WarpRow<u32>, kWidth>;

  /// How many units the ring reads of an operand with this many coefficients.
  POLYBATCH_DEVICE static int units(int length) { return (most(length, kWidth) + 31) / 32; }
};

template <class T>
struct InMemory {
  using Field = Odd<T>;
  /// Cheaper products need larger tiles to outweigh the loads.
  static constexpr int kTile = sizeof(T) == 4 ? 4 : 2;
  using Ring = CoefficientRing<typename Field::Lanes, WarpRow<T>, kTile, 1>;

  POLYBATCH_DEVICE static int units(int length) { return length; }
};

/// Instructions for one product modulo a polynomial of degree n. The narrowest bit-sliced ring costs as much
/// for any smaller degree.
template <class Field>
u64 product_instructions(u64 n) {
  const u64 elements = Field::kPerUnit == 64 ? n / 64 + 2 : most<u64>(n, Field::kProblems) + 4;
  return 3 * elements * elements * Field::kProductInstructions;
}

/// The largest degree whose instructions(n) fit a launch.
template <class Instructions>
int largest_degree(Instructions instructions) {
  int degree = 0;
  for (int step = kMaxRingDegree; step > 0; step /= 2)
    if (degree + step <= kMaxRingDegree && instructions(degree + step) <= kLaunchInstructions) degree += step;
  return degree;
}

/// Launches a warp for each 32 threads' worth of `count` problems, with `elements` of scratch a thread.
template <class Field, class Job>
void launch_ring(Slot& slot, const char* name, void (*kernel)(u64, Job, MontgomeryConstants, Scratch),
                 const Job& job, u64 count, int elements, u64 instructions) {
  const std::size_t slab = std::size_t{kWarp} * elements * sizeof(typename Field::Unit);
  Grid grid{pieces_of(count, kWarp * Field::kProblems), kWarp, 0, instructions};
  Scratch scratch{nullptr, elements};
  if (slab <= least(slot.allowance().shared_bytes / kLeastResidentWarps, kBlockSharedBytes)) {
    grid.shared_bytes = slab;
  } else {
    grid.most_at_once = most<u64>(slot.allowance().buffer_bytes / slab, 1);
    scratch.global = slot.scratch(blocks_per_launch(slot, grid) * slab);
  }
  launch(slot, name, grid, kernel, job, Field::constants(job.p), scratch);
}

/// The problems of a thread. Problem j of lane l is the block's record 32 j + l, and lanes past the last
/// record repeat it, so that every lane has a valid modulus.
template <class Field>
class Problems {
  using Unit = typename Field::Unit;
  static constexpr int kCount = Field::kProblems;

 public:
  POLYBATCH_DEVICE Problems(u64 block, u64 count)
      : first_(block * kWarp * kCount),
        last_(static_cast<u32>(least<u64>(count - first_, kWarp * kCount)) - 1) {}

  POLYBATCH_DEVICE u64 first() const { return first_; }
  POLYBATCH_DEVICE bool exists(int j) const { return kWarp * j + threadIdx.x <= last_; }
  /// Counted from first().
  POLYBATCH_DEVICE u32 record(int j) const { return least<u32>(kWarp * j + threadIdx.x, last_); }

  template <class T = Unit>
  POLYBATCH_DEVICE T& at(Plane plane, int j, int unit) const {
    T* tile = static_cast<T*>(plane.data) + first_ * plane.units + unit * kWarp;
    return tile[static_cast<u32>(tile_index(record(j), plane.units))];
  }

  /// Makes elements of unit(j) for each problem j.
  template <class Source>
  POLYBATCH_DEVICE static void gather(WarpRow<Unit> elements, Source unit) {
    Unit square[kCount];
    POLYBATCH_UNROLL
    for (int j = 0; j < kCount; ++j) square[j] = unit(j);
    Field::transpose(square);
    POLYBATCH_UNROLL
    for (int i = 0; i < kCount; ++i) elements[i] = square[i];
  }

  /// Fills `units` units' worth of the row, with zeros past the plane's.
  POLYBATCH_DEVICE void load(Plane plane, int units, WarpRow<Unit> row) const {
    POLYBATCH_ROLLED
    for (int unit = 0; unit < plane.units; ++unit)
      gather(row + unit * kCount, [&](int j) { return at(plane, j, unit); });
    POLYBATCH_ROLLED
    for (int i = plane.units * kCount; i < units * kCount; ++i) row[i] = 0;
  }

  POLYBATCH_DEVICE void store(WarpRow<Unit> row, int length, Plane plane) const {
    POLYBATCH_ROLLED
    for (int unit = 0; unit < plane.units; ++unit) {
      Unit square[kCount];
      POLYBATCH_UNROLL
      for (int i = 0; i < kCount; ++i) square[i] = unit * kCount + i < length ? row[unit * kCount + i] : 0;
      Field::transpose(square);
      POLYBATCH_UNROLL
      for (int j = 0; j < kCount; ++j)
        if (exists(j)) at(plane, j, unit) = square[j];
    }
  }

 private:
  u64 first_;
  u32 last_;
};

}  // namespace polybatch::kernels::gpu
