#include "kernels/cuda/list_part.hpp"

#include <algorithm>

namespace polybatch::kernels::gpu {

void hand_out(Slot& slot, std::span<ListPart* const> parts, const void* list, std::size_t entry_bytes,
              u64 most, const std::function<void(u32* bounds, u32 count)>& locate) {
  u32* const bounds = slot.mapped_numbers(2 * parts.size());
  for (u32* bound = bounds; const ListPart* part : parts) *bound++ = part->from, *bound++ = part->to;
  slot.timed(Activity::kernels, [&] { locate(bounds, static_cast<u32>(2 * parts.size())); });
  slot.wait();

  // The limits keep a faulty device from sending the host past the end of a buffer.
  for (u32* bound = bounds; ListPart* part : parts) {
    const auto end = static_cast<u32>(std::min<u64>(bound[1], most));
    bound[0] = std::min(bound[0], end);
    part->size = end - bound[0];
    bound += 2;
  }
  const auto wanted = [](const ListPart* part) { return part->listed && part->size > 0; };
  if (std::ranges::none_of(parts, wanted)) return;
  slot.timed(Activity::transfers, [&] {
    for (std::size_t i = 0; i < parts.size(); ++i) {
      if (!wanted(parts[i])) continue;
      const std::size_t bytes = parts[i]->size * entry_bytes;
      parts[i]->entries = parts[i]->memory.take(bytes);
      slot.download(parts[i]->entries.get(), static_cast<const char*>(list) + bounds[2 * i] * entry_bytes,
                    bytes);
    }
  });
  slot.wait();
}

}  // namespace polybatch::kernels::gpu
