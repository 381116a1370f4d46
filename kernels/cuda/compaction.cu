// Keeps the marked items of a list whose length only the device knows. A warp counts the marks of each tile
// of 1024 items, Thrust sums those counts, and a warp then packs each tile through shared memory, so that it
// reads and writes in order. thrust::copy_if would give each thread a run of items, which coalesces a fifth
// of its accesses, and needs the length on the host.
#include "kernels/cuda/launch.cuh"

namespace polybatch::kernels::gpu {

/// The marks of this lane's 32 items of the tile.
POLYBATCH_DEVICE u32 marks_in(const u32* marks, u32 tile, u32 count) {
  const u32 word = tile * kWarp + threadIdx.x;
  return word * kWarp < count ? marks[word] : 0;
}

__global__ void __launch_bounds__(kWarp)
    counting_kernel(u64 first_block, u32 blocks, Items items, const u32* marks, u32* totals) {
  const u32 count = items.size();
  POLYBATCH_ROLLED
  for (u32 tile = static_cast<u32>(first_block) + blockIdx.x; tile * kTileItems < count; tile += blocks) {
    u32 total = __popc(marks_in(marks, tile, count));
    POLYBATCH_UNROLL
    for (int distance = 1; distance < kWarp; distance *= 2)
      total += __shfl_xor_sync(kAllLanes, total, distance);
    totals[tile] = total;
  }
}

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
    compaction_kernel(u64 first_block, u32 blocks, Items items, const u32* marks, const u32* totals,
                      u32* kept, u32* kept_count) {
  const u32 count = items.size(), block = static_cast<u32>(first_block) + blockIdx.x;
  if (block == 0) *kept_count = count == 0 ? 0 : totals[(count - 1) / kTileItems];
  u32* packed = shared_memory<u32>();
  POLYBATCH_ROLLED
  for (u32 tile = block; tile * kTileItems < count; tile += blocks) {
    const u32 first = tile * kTileItems, bits = marks_in(marks, tile, count);
    // The tile begins where its first item falls in a line of the output.
    const u32 start = tile == 0 ? 0 : totals[tile - 1], skew = start % kWarp;
    const u32 end =
        items.items == nullptr
            ? pack_tile(bits, packed, skew, [&](u32 i) { return items.first + first + i; })
            : pack_tile(bits, packed, skew, [&](u32 i) { return items.items[least(first + i, count - 1)]; });
    __syncwarp();
    POLYBATCH_ROLLED
    for (u32 place = threadIdx.x; place < end; place += kWarp)
      if (place >= skew) kept[start - skew + place] = packed[place];
    __syncwarp();
  }
}

Items compact(Slot& slot, Items items, const u32* marks, u32* totals, u32* kept, u32* kept_count) {
  constexpr const char* kName = "launching the compaction";
  const auto tiles = static_cast<u32>(pieces_of(items.count, kTileItems));
  const u32 blocks = least<u32>(tiles, kCompactionWarps * slot.allowance().multiprocessors);
  const u64 tiles_each = pieces_of(tiles, blocks);
  launch(slot, kName, {blocks, kWarp, 0, 32 * tiles_each}, counting_kernel, blocks, items, marks, totals);
  // Past the tiles that exist the totals mean nothing, and nothing reads their sums.
  prefix_sums(slot, totals, tiles);
  launch(slot, kName, {blocks, kWarp, (kTileItems + 2 * kWarp) * sizeof(u32), 1024 * tiles_each},
         compaction_kernel, blocks, items, marks, totals, kept, kept_count);
  return {kept, 0, items.count, kept_count};
}

/// A warp for each bound, all of whose lanes do the same.
__global__ void __launch_bounds__(kWarp) item_bounds_kernel(u64 first_block, Items items, u32* bounds) {
  const u32 bound = bounds[first_block + blockIdx.x];
  u32 low = 0;
  POLYBATCH_ROLLED
  for (u32 high = items.size(); low < high;) {
    const u32 middle = (low + high) / 2;
    if (items(middle) < bound) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  __syncwarp();
  bounds[first_block + blockIdx.x] = low;
}

void locate_items(Slot& slot, Items items, u32* bounds, u32 count) {
  launch(slot, "launching the search for bounds", {count, kWarp, 0, 512}, item_bounds_kernel, items, bounds);
}

}  // namespace polybatch::kernels::gpu
