// Overlaps the host's packing, the transfers and the kernels. A job is cut into pieces, and three of them
// are under way at once, each in a slot with its own stream and buffers.
#pragma once
#include <array>
#include <optional>
#include <span>
#include <vector>

#include "kernels/backend.hpp"
#include "kernels/cuda/runtime.hpp"
#include "kernels/cuda/tuning.hpp"

namespace polybatch::kernels::gpu {

/// What one worker may use of its GPU.
struct Allowance {
  int multiprocessors;
  std::size_t shared_bytes;    // of one multiprocessor
  std::size_t buffer_bytes;    // for each device buffer
  std::size_t transfer_bytes;  // for the input or the output of a piece
  u64 launch_instructions = kLaunchInstructions;
};

/// Gives the parts of one buffer their offsets, aligned for any access.
class Parts {
 public:
  std::size_t add(std::size_t bytes) {
    const std::size_t offset = (size_ + kAlignment - 1) / kAlignment * kAlignment;
    size_ = offset + bytes;
    return offset;
  }
  std::size_t size() const { return size_; }

 private:
  static constexpr std::size_t kAlignment = 256;
  std::size_t size_ = 0;
};

template <class T>
T* part(std::byte* buffer, std::size_t offset = 0) {
  return reinterpret_cast<T*>(buffer + offset);
}

class Slot {
 public:
  static constexpr int kDeviceBuffers = 4;

  explicit Slot(const Allowance& allowance) : allowance_(allowance), stream_(make_stream()) {}

  const Allowance& allowance() const { return allowance_; }
  cudaStream_t stream() const { return stream_.get(); }
  DeviceTimes times() const { return times_; }

  /// Pinned memory for the piece's input, which upload() then sends and whose device address it returns.
  std::byte* input(std::size_t bytes) { return host_input_.reserve(bytes, allowance_.transfer_bytes); }
  std::byte* upload(std::size_t bytes);
  /// Device memory for the piece's output, and for what its kernels pass to one another.
  std::byte* output(std::size_t bytes) { return output_.reserve(bytes, allowance_.buffer_bytes); }
  std::byte* work(std::size_t bytes) { return work_.reserve(bytes, allowance_.buffer_bytes); }
  /// Device memory for one kernel, valid until the next call.
  std::byte* scratch(std::size_t bytes);
  /// Where the bytes will be after wait().
  std::byte* download(const void* from, std::size_t bytes);
  /// Fills a table that the kernels of every slot may then read.
  void store(Buffer& table, const void* from, std::size_t bytes);

  /// Calls `enqueue`, and counts the time of what it puts in the stream as that of kernels.
  template <class Enqueue>
  void run_kernels(Enqueue enqueue) {
    begin(&DeviceTimes::kernels);
    enqueue();
    end();
  }

  void wait();

 private:
  struct Interval {
    Event from = make_event(), to = make_event();
    double DeviceTimes::* account = nullptr;
  };

  void begin(double DeviceTimes::* account);
  void end();
  void copy(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind);

  Allowance allowance_;
  Stream stream_;
  Buffer host_input_{Buffer::pinned}, host_output_{Buffer::pinned};
  Buffer input_{Buffer::device}, output_{Buffer::device}, work_{Buffer::device}, scratch_{Buffer::device};
  std::vector<Interval> intervals_;
  std::size_t pending_ = 0;  // the intervals that have been recorded but not read
  DeviceTimes times_;
};

class Pipeline {
 public:
  static constexpr int kSlots = 3;

  explicit Pipeline(const Allowance& allowance) : slots_{Slot(allowance), Slot(allowance), Slot(allowance)} {}

  const Allowance& allowance() const { return slots_[0].allowance(); }
  void store(Buffer& table, const void* from, std::size_t bytes) { slots_[0].store(table, from, bytes); }
  DeviceTimes times() const;

  /// job.stage(slot) packs and uploads the next piece, and returns it in an optional that is empty after
  /// the last. job.work(slot, piece) enqueues its kernels and its download, and job.collect(piece) reads the
  /// results. Pieces are collected in order.
  template <class Job>
  void run(Job& job) {
    std::optional<typename Job::Piece> staged = job.stage(slots_[0]), worked;
    for (std::size_t i = 0; staged || worked; ++i) {
      auto next = staged ? job.stage(slots_[(i + 1) % kSlots]) : std::nullopt;
      if (staged) job.work(slots_[i % kSlots], *staged);
      if (worked) {
        slots_[(i - 1) % kSlots].wait();
        job.collect(*worked);
      }
      worked = std::move(staged);
      staged = std::move(next);
    }
  }

 private:
  std::array<Slot, kSlots> slots_;
};

}  // namespace polybatch::kernels::gpu
