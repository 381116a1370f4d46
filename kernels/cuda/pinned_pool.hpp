// The host memory that the GPUs of a job can copy from and to by themselves. Pinning is slow and stalls the
// devices, so it is done in a few large segments, from which blocks are lent. Nothing here needs CUDA's
// headers.
#pragma once
#include <cstddef>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <vector>

namespace polybatch::kernels {

/// Thread-safe.
class PinnedPool : public std::enable_shared_from_this<PinnedPool> {
 public:
  using Block = std::shared_ptr<char[]>;
  /// Gives pinned memory, or null.
  using Pin = std::function<Block(std::size_t bytes)>;

  PinnedPool(Pin pin, std::size_t segment_bytes, std::size_t most_bytes)
      : pin_(std::move(pin)), segment_bytes_(segment_bytes), most_(most_bytes), left_(most_bytes) {}

  /// Pins all that it may at once, so that take() never calls CUDA.
  void fill();
  /// A block keeps the pool alive. Once the pool is spent it is ordinary memory, which is only slower.
  Block take(std::size_t bytes);
  /// For buffers that are only better pinned, and are kept for long: null unless enough is left for the
  /// others.
  Block take_spare(std::size_t bytes);
  bool holds(const void* address) const;

 private:
  struct Segment {
    Block memory;
    std::size_t bytes;
  };
  using Spans = std::map<char*, std::size_t>;

  Spans::iterator add_segment(std::size_t bytes);
  void give_back(char* block, std::size_t bytes);

  Pin pin_;
  std::size_t segment_bytes_, most_, left_, lent_ = 0;
  mutable std::mutex mutex_;
  std::vector<Segment> segments_;
  Spans free_;
};

}  // namespace polybatch::kernels
