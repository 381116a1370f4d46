// The rows of euclid.hpp in the registers of a group of threads: one thread while the problem fits, then
// part of a warp, a warp, and at last a whole block.
//
// A row is a cycle of slots, kSlots to a thread, with position N in the last. Each step turns every g up by
// one slot, cofactors included, so only one element a row passes between neighbours. A remainder's top slot
// has just been cancelled when it wraps around. A cofactor is known modulo x^slots - 1, which is enough,
// and ends as far above slot 0 as the gcd does above position 0.
#pragma once
#include "kernels/algorithms/euclid.hpp"
#include "kernels/cuda/fields.cuh"

namespace polybatch::kernels::gpu {

/// A block is one warp, shared by as many groups as fit, or one group of several warps.
template <class Element>
class ThreadGroup {
 public:
  /// `mail` has room for 8 elements a thread.
  POLYBATCH_DEVICE ThreadGroup(int size, Element* mail)
      : size_(size), index_(threadIdx.x / size), rank_(threadIdx.x % size), mail_(mail) {
    last_ = threadIdx.x - rank_ + size - 1;
    below_ = rank_ == 0 ? last_ : threadIdx.x - 1;
  }

  POLYBATCH_DEVICE int size() const { return size_; }
  POLYBATCH_DEVICE int index() const { return index_; }
  POLYBATCH_DEVICE int rank() const { return rank_; }

  /// Every thread gets the last one's `head`, and the `edges` of the one below it in the cycle.
  template <int kEdges>
  POLYBATCH_DEVICE void exchange(Element& head, Element* edges) {
    if (size_ <= kWarp) {
      head = __shfl_sync(kAllLanes, head, last_);
      POLYBATCH_UNROLL
      for (int i = 0; i < kEdges; ++i) edges[i] = __shfl_sync(kAllLanes, edges[i], below_);
      return;
    }
    // Two boxes take turns, so that one barrier is enough.
    Element* box = mail_ + turn_;
    turn_ ^= 4 * size_;
    box[rank_] = head;
    POLYBATCH_UNROLL
    for (int i = 0; i < kEdges; ++i) box[(i + 1) * size_ + rank_] = edges[i];
    __syncthreads();
    head = box[last_];
    POLYBATCH_UNROLL
    for (int i = 0; i < kEdges; ++i) edges[i] = box[(i + 1) * size_ + below_];
  }

 private:
  int size_, index_, rank_, last_, below_, turn_ = 0;
  Element* mail_;
};

/// Row 0 holds the remainders, and any others the cofactors. Shifts by a different amount in each problem
/// cost least while it is in words, so the caller raises the operands as it loads them, and lowers the
/// results by lowering() as it stores them.
template <class Lanes, int kSlots, int kRows>
class RegisterTable {
  using Element = typename Lanes::Element;
  using Mask = typename Lanes::Mask;

 public:
  static constexpr int kMaxBits = 13;

  Element f[kRows][kSlots], g[kRows][kSlots];

  /// Only the first `rows` are computed.
  POLYBATCH_DEVICE RegisterTable(const Lanes& lanes, ThreadGroup<Element> group, int degree, int rows)
      : lanes_(lanes), group_(group), n_(degree), rows_(rows) {}

  /// To be called once row 0 is filled.
  POLYBATCH_DEVICE void share_heads() {
    head_f_ = f[0][kSlots - 1];
    head_g_ = g[0][kSlots - 1];
    group_.template exchange<0>(head_f_, nullptr);
    group_.template exchange<0>(head_g_, nullptr);
  }

  /// The lanes whose results stand too high by 2^bit, among other powers.
  POLYBATCH_DEVICE Mask lowering(int bit) const { return lowering_[bit]; }

  POLYBATCH_DEVICE int degree() const { return n_; }
  /// Counting in fewer bits for a small degree would cost more in branches than it saves.
  POLYBATCH_DEVICE static constexpr int bits() { return kMaxBits; }
  POLYBATCH_DEVICE Element head_of_f() const { return head_f_; }
  POLYBATCH_DEVICE Element head_of_g() const { return head_g_; }
  POLYBATCH_DEVICE static Mask top_is_zero(int /*k*/) { return {}; }
  POLYBATCH_DEVICE static void raise_remainders(Mask /*mask*/, int /*k*/) {}
  POLYBATCH_DEVICE static void raise_cofactors(Mask /*mask*/, int /*k*/) {}

  POLYBATCH_DEVICE void lower_gcd(Mask mask, int k) {
    POLYBATCH_UNROLL
    for (int bit = 0; bit < kMaxBits; ++bit)
      if (k == 1 << bit) lowering_[bit] |= mask;
  }

  POLYBATCH_DEVICE void start(Mask exchange) {
    swap_where(exchange, head_f_, head_g_);
    POLYBATCH_UNROLL
    for (int i = 0; i < kSlots; ++i) swap_where(exchange, f[0][i], g[0][i]);
    const Element one = group_.rank() == 0 ? lanes_.one() : Element{};
    POLYBATCH_UNROLL
    for (int row = 1; row < kRows; ++row, exchange = ~exchange) {
      POLYBATCH_UNROLL
      for (int i = 1; i < kSlots; ++i) f[row][i] = g[row][i] = Element{};
      f[row][0] = one & ~exchange;
      g[row][0] = one & exchange;
    }
  }

  template <class AnyPivot>
  POLYBATCH_DEVICE void eliminate(AnyPivot& pivot) {
    POLYBATCH_ROLLED
    for (int left = 2 * n_; left > 0; --left) {
      const Step<Lanes> step = pivot.next(lanes_, head_f_, head_g_);
      head_f_ = lanes_.select(step.swap, head_g_, head_f_);
      Element edges[kRows] = {};
      POLYBATCH_UNROLL
      for (int row = 0; row < kRows; ++row)
        if (row < 2 || row < rows_) edges[row] = advance(step, f[row], g[row]);
      head_g_ = g[0][kSlots - 1];
      group_.template exchange<kRows>(head_g_, edges);
      POLYBATCH_UNROLL
      for (int row = 0; row < kRows; ++row) g[row][0] = edges[row];
    }
  }

  POLYBATCH_DEVICE void scale(Element of_gcd, Element of_cofactors) {
    POLYBATCH_UNROLL
    for (int row = 0; row < kRows; ++row) {
      POLYBATCH_UNROLL
      for (int i = 0; i < kSlots; ++i) f[row][i] = lanes_.mul(f[row][i], row == 0 ? of_gcd : of_cofactors);
    }
  }

 private:
  POLYBATCH_DEVICE static void swap_where(Mask mask, Element& a, Element& b) {
    const Element first = Lanes::select(mask, b, a);
    b = Lanes::select(mask, a, b);
    a = first;
  }

  /// Applies the step and moves `lower` up by one. Returns the element that leaves this thread.
  POLYBATCH_DEVICE Element advance(const Step<Lanes>& step, Element (&upper)[kSlots],
                                   Element (&lower)[kSlots]) const {
    Element edge = lower[kSlots - 1];
    step.apply(lanes_, upper[kSlots - 1], edge);
    POLYBATCH_UNROLL
    for (int i = kSlots - 1; i > 0; --i) {
      lower[i] = lower[i - 1];
      step.apply(lanes_, upper[i - 1], lower[i]);
    }
    return edge;
  }

  Lanes lanes_;
  ThreadGroup<Element> group_;
  int n_, rows_;
  Element head_f_{}, head_g_{};
  Mask lowering_[kMaxBits] = {};
};

}  // namespace polybatch::kernels::gpu
