// Runs a series of trials on the device. Only the list of survivors is compacted between them; the
// polynomials stay where they are, or exist only as numbers.
#pragma once
#include <algorithm>

#include "kernels/cuda/kernels.hpp"

namespace polybatch::kernels::gpu {

/// The trials of a piece, whose bits travel with its input.
class StagedTrials {
 public:
  StagedTrials(std::span<const Trial> trials, Parts& input) : trials_(trials) {
    std::size_t words = 0;
    for (const Trial& trial : trials) words += words_of(trial);
    offset_ = input.add(words * sizeof(u64));
  }

  void pack(std::byte* host_input) const {
    u64* bits = part<u64>(host_input, offset_);
    for (const Trial& trial : trials_) bits = std::copy_n(trial.bits, words_of(trial), bits);
  }

  std::vector<Trial> on(std::byte* device_input) const {
    std::vector<Trial> trials;
    const u64* bits = part<u64>(device_input, offset_);
    for (const Trial& trial : trials_) {
      trials.push_back({trial.kind, trial.length, bits});
      bits += words_of(trial);
    }
    return trials;
  }

 private:
  static std::size_t words_of(const Trial& trial) { return (trial.length + 63) / 64; }

  std::span<const Trial> trials_;
  std::size_t offset_;
};

class Survivors {
 public:
  /// Of the slot's work buffer: a flag, and a place in each of two lists.
  static constexpr std::size_t kBytesEach = 1 + 2 * sizeof(u32);

  /// Starts with the numbers from `first` on.
  Survivors(Slot& slot, u32 first, u32 count) : slot_(slot), items_{nullptr, first, count} {
    Parts parts;
    const std::size_t list = parts.add(count * sizeof(u32)), spare = parts.add(count * sizeof(u32));
    const std::size_t flags = parts.add(count);
    std::byte* work = slot.work(parts.size());
    list_ = part<u32>(work, list);
    spare_ = part<u32>(work, spare);
    flags_ = part<u8>(work, flags);
  }

  u8* flags() const { return flags_; }

  void keep_flagged() {
    std::swap(list_, spare_);
    items_ = {list_, 0, compact(slot_, items_, flags_, list_)};
  }

  /// `job` says what the numbers stand for.
  void keep_passing(TrialJob job, std::span<const Trial> trials) {
    job.passed = flags_;
    for (const Trial& trial : trials) {
      if (items_.count == 0) return;
      job.trial = trial;
      job.items = items_;
      run_trial_kernel(slot_, job);
      keep_flagged();
    }
  }

  /// The numbers that are left, ascending, once the slot has been waited for.
  std::span<const u32> download() const {
    return {part<u32>(slot_.download(items_.items, items_.count * sizeof(u32))), items_.count};
  }

 private:
  Slot& slot_;
  Items items_;
  u32 *list_, *spare_;
  u8* flags_;
};

}  // namespace polybatch::kernels::gpu
