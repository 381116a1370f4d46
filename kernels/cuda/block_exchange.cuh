// Moves one row of all a block's problems between a plane and the registers of their groups. The row passes
// through shared memory, so that the plane is accessed in order, and each record is shifted on the way.
#pragma once
#include "kernels/cuda/register_table.cuh"

namespace polybatch::kernels::gpu {

/// Problem j of group t is the block's record j * groups + t.
template <class Field, int kSlots>
class BlockExchange {
  using Unit = typename Field::Unit;
  static constexpr int kProblems = Field::kProblems, kPerUnit = Field::kPerUnit, kUnits = kSlots / kPerUnit;

 public:
  POLYBATCH_INLINE static int records(int threads, int group_size) {
    return threads / group_size * kProblems;
  }
  static std::size_t bytes(int threads, int group_size) {
    return threads * kSlots * sizeof(Unit) + records(threads, group_size) * sizeof(u32);
  }

  POLYBATCH_DEVICE BlockExchange(const ThreadGroup<Unit>& group, u64 block, u64 count)
      : group_(group),
        groups_(blockDim.x / group.size()),
        width_(group.size() * kUnits),
        first_(block * groups_ * kProblems),
        count_(static_cast<int>(least<u64>(groups_ * kProblems, count - first_))),
        units_(shared_memory<Unit>()),
        shifts_(reinterpret_cast<u32*>(units_ + blockDim.x * kSlots)) {}

  /// Finds, for each record, the shift that brings the leading term of its larger operand to the last slot.
  POLYBATCH_DEVICE void measure(Plane f, Plane g) const {
    const Unit *fs = rows_of(f), *gs = rows_of(g);
    each_unit(1, [&](int record, int, int) { shifts_[record] = slots() - 1; });
    __syncthreads();
    each_unit(f.units, [&](int, int record, int unit) {
      const Unit seen = fs[record * f.stride + unit] | gs[record * g.stride + unit];
      if constexpr (kPerUnit > 1) unit = unit * kPerUnit + 31 - __clz(seen);
      if (seen != 0) atomicMin(&shifts_[record], static_cast<u32>(slots() - 1 - unit));
    });
    __syncthreads();
  }

  POLYBATCH_DEVICE void load(Plane plane, Unit (&row)[kSlots]) const {
    const Unit* rows = rows_of(plane);
    each_unit(width_, [&](int index, int record, int unit) {
      units_[index] = window(unit * kPerUnit - raising(record), [&](int i) {
        // Loading in any case avoids a branch.
        const u32 inside = least<u32>(i, plane.units - 1);
        const Unit value = rows[record * plane.stride + inside];
        return inside == static_cast<u32>(i) ? value : 0;
      });
    });
    __syncthreads();
    POLYBATCH_UNROLL
    for (int unit = 0; unit < kUnits; ++unit) {
      Unit square[kProblems];
      POLYBATCH_UNROLL
      for (int j = 0; j < kProblems; ++j) square[j] = own(j, unit);
      Field::transpose(square);
      POLYBATCH_UNROLL
      for (int i = 0; i < kPerUnit; ++i) row[unit * kPerUnit + i] = square[i];
    }
    __syncthreads();
  }

  /// Gives each record the number that the table holds as masks.
  template <class Table>
  POLYBATCH_DEVICE void read_lowerings(const Table& table) const {
    const int bits = 32 - __clz(table.degree());
    __syncthreads();
    if (group_.rank() == 0 && group_.index() < groups_) {
      POLYBATCH_UNROLL
      for (int bit = 0; bit < Table::kMaxBits; ++bit)
        if (bit < bits) units_[bit * groups_ + group_.index()] = table.lowering(bit);
    }
    __syncthreads();
    each_unit(groups_, count_, [&](int record, int problem, int group) {
      int amount = 0;
      POLYBATCH_ROLLED
      for (int bit = bits - 1; bit >= 0; --bit)
        amount = 2 * amount + static_cast<int>(units_[bit * groups_ + group] >> problem & 1);
      shifts_[record] |= static_cast<u32>(amount) << 16;
    });
  }

  /// Only the gcd shares the power of x by which the operands were raised.
  POLYBATCH_DEVICE void store(const Unit (&row)[kSlots], bool raised, Plane plane) const {
    __syncthreads();
    POLYBATCH_UNROLL
    for (int unit = 0; unit < kUnits; ++unit) {
      Unit square[kProblems];
      POLYBATCH_UNROLL
      for (int i = 0; i < kPerUnit; ++i) square[i] = row[unit * kPerUnit + i];
      Field::transpose(square);
      if (group_.index() >= groups_) continue;
      POLYBATCH_UNROLL
      for (int j = 0; j < kProblems; ++j) own(j, unit) = square[j];
    }
    __syncthreads();
    Unit* rows = rows_of(plane);
    each_unit(plane.units, [&](int index, int record, int unit) {
      // The bound is for gcd(0, 0), whose rows are zero and whose shift means nothing.
      const int shift = least(lowering(record) + (raised ? raising(record) : 0), slots() - 1);
      rows[index] = window(unit * kPerUnit + shift,
                           [&](int i) { return units_[record * width_ + (i < width_ ? i : i - width_)]; });
    });
  }

  /// Stores one coefficient for each record, which every thread of its group has.
  POLYBATCH_DEVICE void store_scalar(Unit value, Plane plane) const {
    if (group_.rank() != 0 || group_.index() >= groups_) return;
    for (int record = group_.index(), j = 0; record < count_; record += groups_, ++j)
      rows_of(plane)[record] = kProblems > 1 ? value >> j & 1 : value;
  }

 private:
  POLYBATCH_DEVICE int raising(int record) const { return shifts_[record] & 0xffff; }
  POLYBATCH_DEVICE int lowering(int record) const { return shifts_[record] >> 16; }
  POLYBATCH_DEVICE int slots() const { return width_ * kPerUnit; }
  POLYBATCH_DEVICE Unit* rows_of(Plane plane) const {
    return static_cast<Unit*>(plane.data) + first_ * plane.stride;
  }

  /// Threads that are left over from the groups stay within the shared rows too.
  POLYBATCH_DEVICE Unit& own(int problem, int unit) const {
    return units_[problem * groups_ * width_ + threadIdx.x * kUnits + unit];
  }

  /// The unit that starts at coefficient `position` of the row whose units at(i) gives.
  template <class At>
  POLYBATCH_DEVICE static Unit window(int position, At at) {
    if constexpr (kPerUnit > 1) {
      return __funnelshift_r(at(position >> 5), at((position >> 5) + 1), position);
    } else {
      return at(position);
    }
  }

  /// The block calls visit(index, index / width, index % width) for each index below `end`.
  template <class Visit>
  POLYBATCH_DEVICE static void each_unit(int width, int end, Visit visit) {
    // Exact, as index * width is far below 2^31.
    const u32 reciprocal = (u32{1} << 31) / width + 1;
    POLYBATCH_ROLLED
    for (int index = threadIdx.x; index < end; index += blockDim.x) {
      const int quotient = static_cast<int>(__umulhi(2 * index, reciprocal));
      visit(index, quotient, index - quotient * width);
    }
  }
  template <class Visit>
  POLYBATCH_DEVICE void each_unit(int width, Visit visit) const {
    each_unit(width, count_ * width, visit);
  }

  ThreadGroup<Unit> group_;
  int groups_, width_;
  u64 first_;
  int count_;
  Unit* units_;
  u32* shifts_;  // of each record: raising() and lowering(), 16 bits each
};

}  // namespace polybatch::kernels::gpu
