// A stream with its own buffers, which holds one piece at a time.
#pragma once
#include <span>
#include <vector>

#include "kernels/cuda/timeline.hpp"
#include "kernels/cuda/tuning.hpp"

namespace polybatch::kernels::gpu {

/// What one slot may use of its GPU.
struct Allowance {
  int multiprocessors;
  std::size_t shared_bytes;  // of one multiprocessor
  std::size_t buffer_bytes;  // for each device buffer
  u64 launch_instructions = kLaunchInstructions;
};

/// Makes the GPU current, and shares three quarters of its free memory, or `most_bytes`, among so many slots.
/// Throws RunError if it cannot run this build's kernels, or another process holds it.
Allowance open_gpu(int index, int slots, std::size_t most_bytes);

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

/// What stays on the device from piece to piece.
enum class Table { irreducibles, jumps, traces, endings };

class Slot {
 public:
  static constexpr int kDeviceBuffers = 4;

  /// With a stream of its own, whose time it counts.
  Slot(const Allowance& allowance, Timeline& timeline)
      : allowance_(allowance), timeline_(&timeline), own_stream_(make_stream()), stream_(own_stream_.get()) {}
  /// For the streams of a caller.
  explicit Slot(const Allowance& allowance) : allowance_(allowance) {}

  const Allowance& allowance() const { return allowance_; }
  cudaStream_t stream() const { return stream_; }
  /// The last stream must have been waited for.
  void use(cudaStream_t stream) { stream_ = stream; }

  // Device memory, valid until the same function is next called: for the piece's input and output, for what
  // its kernels pass to one another, and for one kernel.
  std::byte* input(std::size_t bytes) { return reserve(input_, bytes); }
  std::byte* output(std::size_t bytes) { return reserve(output_, bytes); }
  std::byte* work(std::size_t bytes) { return reserve(work_, bytes); }
  std::byte* scratch(std::size_t bytes) { return reserve(scratch_, bytes); }

  // Each of these may be called once between two waits.
  /// Sends a few words, and returns their device address.
  const u64* upload_parameters(std::span<const u64> words);
  /// Host memory that kernels can read and write.
  u32* mapped_numbers(std::size_t count) {
    return part<u32>(numbers_.reserve(count * sizeof(u32), SIZE_MAX));
  }

  /// The device address of a table, which is sent only when its `version` changes.
  template <class Entry>
  const Entry* table(Table which, int version, std::span<const Entry> entries) {
    return part<Entry>(store(which, version, std::as_bytes(entries)));
  }

  void upload(void* to, const void* from, std::size_t bytes) {
    copy(to, from, bytes, cudaMemcpyHostToDevice);
  }
  void download(void* to, const void* from, std::size_t bytes) {
    copy(to, from, bytes, cudaMemcpyDeviceToHost);
  }
  void clear(void* memory, std::size_t bytes);

  /// Calls `enqueue`, and counts the time of what it puts in the stream.
  template <class Enqueue>
  void timed(Activity activity, Enqueue enqueue) {
    begin(activity);
    enqueue();
    end();
  }

  /// Sleeps until all that was enqueued has run.
  void wait();
  /// After a failure: waits for whatever was enqueued, and reports nothing.
  void abandon();

 private:
  struct Interval {
    Event from = make_event(), to = make_event();
    Activity activity = Activity::kernels;
  };
  struct Stored {
    Buffer buffer{Buffer::device};
    int version = -1;
  };

  std::byte* reserve(Buffer& buffer, std::size_t bytes);
  std::byte* store(Table which, int version, std::span<const std::byte> bytes);
  void begin(Activity activity);
  void end();
  void copy(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind);

  Allowance allowance_;
  Timeline* timeline_ = nullptr;
  Stream own_stream_;
  cudaStream_t stream_ = nullptr;
  Buffer host_parameters_{Buffer::pinned}, numbers_{Buffer::pinned}, parameters_{Buffer::device};
  Buffer input_{Buffer::device}, output_{Buffer::device}, work_{Buffer::device}, scratch_{Buffer::device};
  Stored tables_[4];
  std::vector<Interval> intervals_;
  std::size_t pending_ = 0;  // the intervals that have been recorded but not read
  bool untimed_ = false;     // whether a copy follows the last of them
};

}  // namespace polybatch::kernels::gpu
