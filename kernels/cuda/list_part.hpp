// A job's part of a list of results that a piece leaves on the device. Only the bounds of the parts are
// waited for; then each part that is wanted goes straight to its job's pinned memory.
#pragma once
#include "kernels/cuda/pinned_pool.hpp"
#include "kernels/cuda/slot.hpp"

namespace polybatch::kernels::gpu {

struct ListPart {
  PinnedPool& memory;
  bool listed;
  u32 from = 0, to = 0;  // the bounds, in the piece's own terms
  u32 size = 0;
  PinnedPool::Block entries{};

  template <class Entry>
  std::span<const Entry> as() const {
    return {reinterpret_cast<const Entry*>(entries.get()), listed ? size : 0};
  }
};

/// Fills the parts from a list of up to `most` entries. `locate` enqueues a kernel that replaces each of so
/// many bounds by its place in the list.
void hand_out(Slot& slot, std::span<ListPart* const> parts, const void* list, std::size_t entry_bytes,
              u64 most, const std::function<void(u32* bounds, u32 count)>& locate);

}  // namespace polybatch::kernels::gpu
