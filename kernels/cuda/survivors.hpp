// Runs a series of trials on the device. Only the list of survivors is compacted between them; the
// polynomials stay where they are, or exist only as numbers. The list's length stays on the device too, so
// the whole series is enqueued at once.
#pragma once
#include "kernels/cuda/kernels.hpp"

namespace polybatch::kernels::gpu {

/// Trials that own their bits.
class TrialList {
 public:
  explicit TrialList(std::span<const Trial> trials);

  bool operator==(const TrialList& other) const;
  /// Uploads the bits as the slot's parameters, after the words of `before`, whose address it returns.
  const u64* upload(Slot& slot, std::span<const u64> before, std::vector<Trial>& trials) const;

 private:
  std::vector<Trial> trials_;
  std::vector<u64> bits_;
};

class Survivors {
 public:
  /// Of the slot's work buffer: a place in each of two lists, and less than a byte of marks.
  static constexpr std::size_t kBytesEach = 2 * sizeof(u32) + 1;

  /// Starts with the `count` numbers from `first` on.
  Survivors(Slot& slot, u32 first, u32 count);

  /// Ascending.
  Items items() const { return items_; }
  /// A kernel marks items() here, and keep_marked() then drops the others.
  Marks marks() const { return marks_; }
  void keep_marked();
  /// `job` says what the numbers stand for.
  void keep_passing(TrialJob job, std::span<const Trial> trials);

 private:
  Slot& slot_;
  Items items_;
  Marks marks_;
  u32 *totals_, *lists_[2], *counts_;
  int turn_ = 0;
};

}  // namespace polybatch::kernels::gpu
