// A stream with its own pinned and device buffers, which holds one piece of a job at a time.
#pragma once
#include <initializer_list>
#include <vector>

#include "kernels/cuda/timeline.hpp"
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

  Slot(const Allowance& allowance, Timeline& timeline) : allowance_(allowance), timeline_(timeline) {}

  const Allowance& allowance() const { return allowance_; }
  cudaStream_t stream() const { return stream_.get(); }

  /// Pinned memory for the piece's input, which upload() then sends and whose device address it returns.
  std::byte* input(std::size_t bytes) { return host_input_.reserve(bytes, allowance_.transfer_bytes); }
  std::byte* upload(std::size_t bytes);
  /// Device memory for the piece's output, and for what its kernels pass to one another.
  std::byte* output(std::size_t bytes) { return output_.reserve(bytes, allowance_.buffer_bytes); }
  std::byte* work(std::size_t bytes) { return work_.reserve(bytes, allowance_.buffer_bytes); }
  /// Device memory for one kernel, valid until the next call.
  std::byte* scratch(std::size_t bytes);
  /// Where the bytes will be after wait(), until the next download.
  std::byte* download(const void* from, std::size_t bytes);
  /// Likewise, for single numbers from several places.
  const u32* download_numbers(std::initializer_list<const u32*> places);
  /// Fills a table, and waits for that.
  void store(Buffer& table, const void* from, std::size_t bytes);

  /// Calls `enqueue`, and counts the time of what it puts in the stream as that of kernels.
  template <class Enqueue>
  void run_kernels(Enqueue enqueue) {
    begin(Activity::kernels);
    enqueue();
    end();
  }

  void wait();
  /// After a failure: waits for whatever was enqueued, and reports nothing.
  void abandon();

 private:
  struct Interval {
    Event from = make_event(), to = make_event();
    Activity activity = Activity::kernels;
  };

  void begin(Activity activity);
  void end();
  void copy(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind);

  Allowance allowance_;
  Timeline& timeline_;
  Stream stream_ = make_stream();
  Buffer host_input_{Buffer::pinned}, host_output_{Buffer::pinned};
  Buffer input_{Buffer::device}, output_{Buffer::device}, work_{Buffer::device}, scratch_{Buffer::device};
  std::vector<Interval> intervals_;
  std::size_t pending_ = 0;  // the intervals that have been recorded but not read
};

}  // namespace polybatch::kernels::gpu
