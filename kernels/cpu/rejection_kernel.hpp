// The rejection test of CRCs on the lanes of one vector.
#pragma once
#include "kernels/algorithms/rejection.hpp"

namespace polybatch::kernels {

template <class Isa, class T>
struct VectorLanes {
  static constexpr int kBytes = sizeof(typename Isa::Bits::Vector), kLanes = kBytes / sizeof(T);
  static constexpr int kBlock = 64 / kLanes;
  using Scalar = T;
  using Vector [[gnu::vector_size(kBytes)]] = T;

  POLYBATCH_INLINE static Vector load(const T* from, int stride = 1) {
    Vector v{};
    for (int lane = 0; lane < kLanes; ++lane) v[lane] = from[lane * stride];
    return v;
  }
  POLYBATCH_INLINE static void store(T* to, Vector v) { __builtin_memcpy(to, &v, sizeof v); }
  POLYBATCH_INLINE static bool any(Vector v) { return Isa::any(v); }
  POLYBATCH_INLINE static void sync() {}
  POLYBATCH_INLINE static void clear(T* words, int count) { __builtin_memset(words, 0, count * sizeof(T)); }

  POLYBATCH_INLINE static T exchange(T* table, T index, T value) {
    asm("" : "+r"(table));  // or the compiler adds the offset of the table to each index
    const T old = table[index];
    table[index] = value;
    return old;
  }

  template <class Function>
  POLYBATCH_INLINE static void for_block(int count, Function function) {
    for (int k = 0; k < count; ++k) function(k);
  }

  /// `second` stores at an address that `first` has loaded. It runs a few scalars behind, so that the address
  /// is known by then, and no later load has to wait for it or be repeated.
  template <class First, class Second>
  POLYBATCH_INLINE static bool any_after(const Vector* block, int count, First first, Second second) {
    constexpr int kBehind = least(kLanes, 4);
    // Through memory: that is cheaper than moving each lane out of its register.
    const T* next = reinterpret_cast<const T*>(block);
    asm("" : "+r"(next));
    const T* const end = next + count * kLanes;
    T pending[kBehind];
    POLYBATCH_UNROLL
    for (int k = 0; k < kBehind; ++k) pending[k] = first(next[k]);
    for (next += kBehind; next != end; next += kBehind) {
      POLYBATCH_UNROLL
      for (int k = 0; k < kBehind; ++k) {
        if (__builtin_expect(second(pending[k]), 0)) return true;
        pending[k] = first(next[k]);
      }
    }
    POLYBATCH_UNROLL
    for (int k = 0; k < kBehind; ++k)
      if (second(pending[k])) return true;
    return false;
  }
};

template <class Lanes>
void reject_in_lanes(const Rejection& job, const u64* candidates, std::size_t count, u8* passed,
                     void* scratch) {
  const RejectionTest<Lanes> test(job, static_cast<typename Lanes::Scalar*>(scratch));
  for (std::size_t first = 0; first < count; first += Lanes::kLanes) {
    const int lanes = least<std::size_t>(count - first, Lanes::kLanes);
    typename Lanes::Vector taps{};  // a spare lane has no taps, and is rejected at once
    for (int lane = 0; lane < lanes; ++lane) taps[lane] = candidates[first + lane];
    const typename Lanes::Vector rejected = test.run(taps);
    for (int lane = 0; lane < lanes; ++lane) passed[first + lane] = rejected[lane] ^ 1;
  }
}

template <class Isa>
void reject_crcs(const Rejection& job, const u64* candidates, std::size_t count, u8* passed, void* scratch) {
  if (job.width <= 32) return reject_in_lanes<VectorLanes<Isa, u32>>(job, candidates, count, passed, scratch);
  reject_in_lanes<VectorLanes<Isa, u64>>(job, candidates, count, passed, scratch);
}

}  // namespace polybatch::kernels
