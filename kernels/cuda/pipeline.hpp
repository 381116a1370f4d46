// Overlaps the host's packing, the transfers and the kernels. A job is cut into pieces, and three of them
// are under way at once, each in its own slot. While the host waits for one, the others have work queued.
#pragma once
#include <array>
#include <optional>

#include "kernels/cuda/slot.hpp"

namespace polybatch::kernels::gpu {

class Pipeline {
 public:
  static constexpr std::size_t kSlots = 3;

  explicit Pipeline(const Allowance& allowance)
      : slots_{Slot(allowance, timeline_), Slot(allowance, timeline_), Slot(allowance, timeline_)} {}

  const Allowance& allowance() const { return slots_[0].allowance(); }
  DeviceTimes times() const { return timeline_.times(); }

  /// Fills a table that the kernels of every slot may then read.
  void store(Buffer& table, const void* from, std::size_t bytes) {
    as_one_job([&] { slots_[0].store(table, from, bytes); });
  }

  /// job.stage(slot) packs and uploads the next piece, and returns it in an optional that is empty after
  /// the last. job.advance(slot, piece) enqueues its work, and returns false if that has to stop for a
  /// number from the device; it is called again once the stream has caught up. job.collect(piece) reads the
  /// results. Pieces are collected in order.
  template <class Job>
  void run(Job& job) {
    as_one_job([&] { take_turns(job); });
  }

 private:
  template <class Job>
  void take_turns(Job& job) {
    // Piece k takes slot k % kSlots. So slot 0, whose stream holds the timeline's origin, is awaited first.
    std::array<std::optional<typename Job::Piece>, kSlots> pieces;
    std::array<bool, kSlots> enqueued{};
    std::size_t staged = 0, collected = 0;
    bool more = true;
    for (std::size_t i = 0; more || collected < staged; i = (i + 1) % kSlots) {
      auto& piece = pieces[i];
      if (piece) slots_[i].wait();
      if (piece && enqueued[i] && i == collected % kSlots) {
        job.collect(*piece);
        piece.reset();
        ++collected;
      }
      if (!piece && more && i == staged % kSlots) {
        piece = job.stage(slots_[i]);
        more = piece.has_value();
        staged += more ? 1 : 0;
        enqueued[i] = false;
      }
      if (piece && !enqueued[i]) enqueued[i] = job.advance(slots_[i], *piece);
    }
  }

  /// Leaves the streams idle even after a failure, so that the buffers may be freed or used again.
  template <class Body>
  void as_one_job(Body body) {
    try {
      timeline_.start(slots_[0].stream());
      body();
      timeline_.settle();
    } catch (...) {
      for (Slot& slot : slots_) slot.abandon();
      throw;
    }
  }

  Timeline timeline_;
  std::array<Slot, kSlots> slots_;
};

}  // namespace polybatch::kernels::gpu
