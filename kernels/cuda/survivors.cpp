#include "kernels/cuda/survivors.hpp"

#include <utility>

namespace polybatch::kernels::gpu {

Survivors::Survivors(Slot& slot, u32 first, u32 count, const TrialJob& job, std::vector<Trial> trials)
    : job_(job), trials_(std::move(trials)) {
  Parts parts;
  const std::size_t list = parts.add(count * sizeof(u32)), spare = parts.add(count * sizeof(u32));
  const std::size_t marks = parts.add(Marks::bytes(count));
  std::byte* work = slot.work(parts.size());
  list_ = part<u32>(work, list);
  spare_ = part<u32>(work, spare);
  job_.items = {nullptr, first, count};
  job_.passed = Marks::at(work + marks, count);
}

template <class Mark>
void Survivors::keep_marked(Slot& slot, Mark mark) {
  std::swap(list_, spare_);
  const u32* count = nullptr;
  slot.run_kernels([&] {
    mark();
    count = compact(slot, job_.items, job_.passed, list_);
  });
  kept_count_ = slot.download_numbers({count});
}

void Survivors::sieve(Slot& slot, SieveJob job) {
  job.numbering = job_.numbering;
  job.first = job_.items.first;
  job.open = job_.passed;
  keep_marked(slot, [&] { run_sieve(slot, job); });
}

bool Survivors::advance(Slot& slot) {
  if (kept_count_ != nullptr) {
    // The bound keeps a faulty device from sending the host past the end of a buffer.
    job_.passed.count = std::min(*kept_count_, job_.items.count);
    job_.items = {list_, 0, job_.passed.count};
  }
  if (job_.items.count == 0 || next_trial_ == trials_.size()) {
    downloaded_ = part<u32>(slot.download(list_, job_.items.count * sizeof(u32)));
    return true;
  }
  job_.trial = trials_[next_trial_++];
  keep_marked(slot, [&] { run_trial_kernel(slot, job_); });
  return false;
}

}  // namespace polybatch::kernels::gpu
