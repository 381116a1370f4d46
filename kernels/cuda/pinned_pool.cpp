#include "kernels/cuda/pinned_pool.hpp"

#include <algorithm>

namespace polybatch::kernels {
namespace {

constexpr std::size_t kBlockAlignment = 256;

}  // namespace

/// A segment's last bytes are never lent, so that no span runs on into the next segment.
PinnedPool::Spans::iterator PinnedPool::add_segment(std::size_t bytes) {
  if (bytes == 0 || bytes > left_) return free_.end();
  const Block memory = pin_(bytes + kBlockAlignment);
  left_ = memory ? left_ - bytes : 0;
  if (!memory) return free_.end();
  segments_.push_back({memory, bytes});
  return free_.emplace(memory.get(), bytes).first;
}

void PinnedPool::fill() {
  const std::lock_guard lock(mutex_);
  add_segment(left_);
}

PinnedPool::Block PinnedPool::take(std::size_t bytes) {
  bytes = (bytes / kBlockAlignment + 1) * kBlockAlignment;
  std::unique_lock lock(mutex_);
  auto span = std::ranges::find_if(free_, [&](const auto& entry) { return entry.second >= bytes; });
  if (span == free_.end()) span = add_segment(std::max(bytes, std::min(segment_bytes_, left_)));
  if (span == free_.end()) return std::make_unique_for_overwrite<char[]>(bytes);
  const auto [block, size] = *span;
  free_.erase(span);
  if (size > bytes) free_.emplace(block + bytes, size - bytes);
  lent_ += bytes;
  lock.unlock();
  return {block, [pool = shared_from_this(), bytes](char* lent) { pool->give_back(lent, bytes); }};
}

PinnedPool::Block PinnedPool::take_spare(std::size_t bytes) {
  std::unique_lock lock(mutex_);
  const bool spare = 4 * (lent_ + bytes) <= 3 * most_;
  lock.unlock();
  return spare ? take(bytes) : nullptr;
}

void PinnedPool::give_back(char* block, std::size_t bytes) {
  const std::lock_guard lock(mutex_);
  lent_ -= bytes;
  if (const auto after = free_.extract(block + bytes)) bytes += after.mapped();
  const auto next = free_.lower_bound(block);
  if (next != free_.begin() && std::prev(next)->first + std::prev(next)->second == block) {
    std::prev(next)->second += bytes;
  } else {
    free_.emplace(block, bytes);
  }
}

bool PinnedPool::holds(const void* address) const {
  const std::lock_guard lock(mutex_);
  return std::ranges::any_of(segments_, [&](const Segment& segment) {
    return std::less_equal<const void*>()(segment.memory.get(), address) &&
           std::less<const void*>()(address, segment.memory.get() + segment.bytes);
  });
}

}  // namespace polybatch::kernels
