// Keeps the marked items of a list. Thrust sums the marks, and a warp then packs 1024 items through shared
// memory, so that it reads and writes in order. thrust::copy_if would give each thread a run of items, which
// coalesces a fifth of its accesses, and would stall the host for the count.
#include "kernels/cuda/launch.cuh"

namespace polybatch::kernels::gpu {

inline constexpr u32 kTileItems = kWarp * kWarp;

/// Writes item(32 j + lane) for each bit of lane j's word to `tile`, from `place` on. Returns the next place.
template <class Item>
POLYBATCH_DEVICE u32 pack_tile(u32 own_bits, u32* tile, u32 place, Item item) {
  // A lane whose item is not marked writes it to a place of its own, which spares a branch.
  const u32 own = u32{1} << threadIdx.x, unused = kTileItems + kWarp + threadIdx.x;
  POLYBATCH_UNROLL
  for (int j = 0; j < kWarp; ++j) {
    const u32 bits = __shfl_sync(kAllLanes, own_bits, j);
    tile[(bits & own) != 0 ? place + __popc(bits & (own - 1)) : unused] = item(kWarp * j + threadIdx.x);
    place += __popc(bits);
  }
  return place;
}

__global__ void __launch_bounds__(kWarp)
    compaction_kernel(u64 first_block, Items items, Marks marks, u32* kept) {
  const u32 first = static_cast<u32>(first_block + blockIdx.x) * kTileItems,
            word = first / kWarp + threadIdx.x;
  const u32 bits = word < marks.word_count() ? marks.words[word] : 0;
  // The tile begins where its first item falls in a line of the output.
  const u32 start = first == 0 ? 0 : marks.totals[first / kWarp - 1], skew = start % kWarp;
  u32* tile = shared_memory<u32>();
  const u32 end = items.items == nullptr
                      ? pack_tile(bits, tile, skew, [&](u32 i) { return items.first + first + i; })
                      : pack_tile(bits, tile, skew,
                                  [&](u32 i) { return items.items[least(first + i, items.count - 1)]; });
  __syncwarp();
  POLYBATCH_ROLLED
  for (u32 place = threadIdx.x; place < end; place += kWarp)
    if (place >= skew) kept[start - skew + place] = tile[place];
}

const u32* compact(Slot& slot, Items items, Marks marks, u32* kept) {
  prefix_sums(slot, marks.totals, marks.word_count());
  const Grid grid{pieces_of(items.count, kTileItems), kWarp, (kTileItems + 2 * kWarp) * sizeof(u32), 1024};
  launch(slot, "launching the compaction", grid, compaction_kernel, items, marks, kept);
  return marks.totals + marks.word_count() - 1;
}

}  // namespace polybatch::kernels::gpu
