// How a kernel fills in Marks.
#pragma once
#include "kernels/cuda/launch.cuh"

namespace polybatch::kernels::gpu {

/// Sets the marks of the 32 items from 32 * word on, as far as those exist.
POLYBATCH_DEVICE void set_marks(Marks marks, u32 word, u32 bits) {
  if (word >= marks.word_count()) return;
  const u32 existing = marks.count - kWarp * word;
  if (existing < kWarp) bits &= (u32{1} << existing) - 1;
  marks.words[word] = bits;
}

/// For a whole warp, whose lanes have consecutive items from a multiple of 32. They all store the same
/// word, which costs no more than if one did.
POLYBATCH_DEVICE void mark_item(Marks marks, u32 item, bool marked) {
  set_marks(marks, item / kWarp, __ballot_sync(kAllLanes, marked));
}

}  // namespace polybatch::kernels::gpu
