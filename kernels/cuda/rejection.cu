// The rejection test of CRCs, on the lanes of a warp, which is also its block. The buckets lie in shared
// memory if they fit, and a lane drops a value into one with a single atomic exchange.
#include "kernels/algorithms/rejection.hpp"
#include "kernels/cuda/launch.cuh"
#include "kernels/cuda/rejection.hpp"

namespace polybatch::kernels::gpu {

template <class T>
struct WarpLanes {
  using Scalar = T;
  using Vector = T;
  // The buckets leave room for few warps, so each keeps many exchanges in flight.
  static constexpr int kLanes = kWarp, kBlock = 8;

  POLYBATCH_DEVICE static T load(const T* from, int stride = 1) { return from[threadIdx.x * stride]; }
  POLYBATCH_DEVICE static void store(T* to, T value) { to[threadIdx.x] = value; }
  POLYBATCH_DEVICE static bool any(T value) { return __any_sync(kAllLanes, value != 0) != 0; }
  POLYBATCH_DEVICE static void sync() { __syncwarp(); }

  POLYBATCH_DEVICE static void clear(T* words, int count) {
    struct alignas(16) Line {
      u64 low, high;
    };
    Line* const lines = reinterpret_cast<Line*>(words);
    const auto end = static_cast<u32>(pieces_of(count, sizeof(Line) / sizeof(T)));
    sync();
    for (u32 k = threadIdx.x; k < end; k += kLanes) lines[k] = {};
    sync();
  }

  POLYBATCH_DEVICE static T exchange(T* table, T index, T value) {
    using Atom = std::conditional_t<sizeof(T) == 4, unsigned, unsigned long long>;
    return atomicExch(reinterpret_cast<Atom*>(table + index), Atom{value});
  }

  /// A full block takes no branch.
  template <class Function>
  POLYBATCH_DEVICE static void for_block(int count, Function function) {
    if (count == kBlock) {
      POLYBATCH_UNROLL
      for (int k = 0; k < kBlock; ++k) function(k);
    } else {
      POLYBATCH_UNROLL
      for (int k = 0; k < kBlock - 1; ++k)
        if (k < count) function(k);
    }
  }

  template <class First, class Second>
  POLYBATCH_DEVICE static bool any_after(T* block, int count, First first, Second second) {
    u32 found = 0;
    for_block(count, [&](int k) { block[k] = first(block[k]); });
    for_block(count, [&](int k) { found |= second(block[k]) ? 1 : 0; });
    return any(found);
  }
};

/// `scratch` has `words` for each block of the launch, unless they are in shared memory.
template <class T, bool kShared>
__global__ void __launch_bounds__(kWarp) rejection_kernel(u64 first_block, Rejection job, const T* candidates,
                                                          u64 count, u8* passed, T* scratch, u32 words) {
  const u64 index = (first_block + blockIdx.x) * kWarp + threadIdx.x;
  const RejectionTest<WarpLanes<T>> test(job,
                                         kShared ? shared_memory<T>() : scratch + u64{blockIdx.x} * words);
  // A spare lane has no taps, and is rejected at once.
  const T rejected = test.run(index < count ? candidates[index] : 0);
  if (index < count) passed[index] = rejected ^ 1;
}

template <class T>
void run_rejection_as(Slot& slot, const Rejection& job, const T* candidates, u64 count, u8* passed) {
  constexpr const char* kName = "launching the rejection test of CRCs";
  const std::size_t bytes = rejection_scratch_bytes(job);
  Grid grid{pieces_of(count, kWarp), kWarp, bytes, rejection_instructions(job)};
  if (bytes <= kBlockSharedBytes)
    return launch(slot, kName, grid, rejection_kernel<T, true>, job, candidates, count, passed, nullptr, 0);
  grid.shared_bytes = 0;
  grid.most_at_once = most<u64>(slot.allowance().buffer_bytes / bytes, 1);
  launch(slot, kName, grid, rejection_kernel<T, false>, job, candidates, count, passed,
         part<T>(slot.scratch(blocks_per_launch(slot, grid) * bytes)), static_cast<u32>(bytes / sizeof(T)));
}

void run_rejection(Slot& slot, const Rejection& job, const std::byte* candidates, u64 count, u8* passed) {
  if (rejection_word_bytes(job) == sizeof(u32))
    return run_rejection_as(slot, job, reinterpret_cast<const u32*>(candidates), count, passed);
  run_rejection_as(slot, job, reinterpret_cast<const u64*>(candidates), count, passed);
}

}  // namespace polybatch::kernels::gpu
