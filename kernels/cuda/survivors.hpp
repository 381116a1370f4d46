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
  /// Of the slot's work buffer: a place in each of two lists, and less than a byte of marks.
  static constexpr std::size_t kBytesEach = 2 * sizeof(u32) + 1;

  /// Starts with the `count` numbers from `first` on. `job` says what they stand for.
  Survivors(Slot& slot, u32 first, u32 count, const TrialJob& job, std::vector<Trial> trials);

  /// In place of a first advance(): keeps the numbers that pass the sieve.
  void sieve(Slot& slot, SieveJob job);
  /// Enqueues the next trial, whose launch needs the count from the last. When none is left it enqueues the
  /// download, and returns true.
  bool advance(Slot& slot);
  /// The numbers that are left, ascending, once the download has been waited for.
  std::span<const u32> numbers() const { return {downloaded_, job_.items.count}; }

 private:
  template <class Mark>
  void keep_marked(Slot& slot, Mark mark);

  TrialJob job_;
  std::vector<Trial> trials_;
  std::size_t next_trial_ = 0;
  u32 *list_, *spare_;
  const u32 *kept_count_ = nullptr, *downloaded_ = nullptr;  // on the host
};

}  // namespace polybatch::kernels::gpu
