#include "kernels/cuda/survivors.hpp"

#include <algorithm>

namespace polybatch::kernels::gpu {
namespace {

std::size_t words_of(const Trial& trial) { return (trial.length + 63) / 64; }

}  // namespace

TrialList::TrialList(std::span<const Trial> trials) {
  for (const Trial& trial : trials) {
    trials_.push_back({trial.kind, trial.length, nullptr});
    bits_.insert(bits_.end(), trial.bits, trial.bits + words_of(trial));
  }
}

bool TrialList::operator==(const TrialList& other) const {
  return bits_ == other.bits_ &&
         std::ranges::equal(trials_, other.trials_, [](const Trial& a, const Trial& b) {
           return a.kind == b.kind && a.length == b.length;
         });
}

const u64* TrialList::upload(Slot& slot, std::span<const u64> before, std::vector<Trial>& trials) const {
  std::vector<u64> words(before.begin(), before.end());
  words.insert(words.end(), bits_.begin(), bits_.end());
  const u64* const device = slot.upload_parameters(words);
  trials = trials_;
  const u64* bits = device + before.size();
  for (Trial& trial : trials) {
    trial.bits = bits;
    bits += words_of(trial);
  }
  return device;
}

Survivors::Survivors(Slot& slot, u32 first, u32 count) : slot_(slot), items_{nullptr, first, count, nullptr} {
  Parts parts;
  const std::size_t list = parts.add(count * sizeof(u32)), spare = parts.add(count * sizeof(u32));
  const std::size_t marks = parts.add(Marks::bytes(count)), totals = parts.add(totals_bytes(count));
  const std::size_t counts = parts.add(2 * sizeof(u32));
  std::byte* work = slot.work(parts.size());
  marks_ = {part<u32>(work, marks), count};
  totals_ = part<u32>(work, totals);
  lists_[0] = part<u32>(work, list);
  lists_[1] = part<u32>(work, spare);
  counts_ = part<u32>(work, counts);
}

void Survivors::keep_marked() {
  turn_ ^= 1;
  items_ = compact(slot_, items_, marks_.words, totals_, lists_[turn_], counts_ + turn_);
}

void Survivors::keep_passing(TrialJob job, std::span<const Trial> trials) {
  job.passed = marks_.words;
  for (const Trial& trial : trials) {
    job.trial = trial;
    job.items = items_;
    run_trial_kernel(slot_, job);
    keep_marked();
  }
}

}  // namespace polybatch::kernels::gpu
