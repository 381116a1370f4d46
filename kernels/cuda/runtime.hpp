// Owners of CUDA's streams, events and memory, and the check that every call goes through.
#pragma once
#include <cuda_runtime_api.h>

#include <cstddef>
#include <memory>
#include <string>
#include <type_traits>

namespace polybatch::kernels::gpu {

/// What went wrong in `call`, and what the user can do about it: the `advice`, or else the usual remedy.
std::string describe(cudaError_t error, const char* call, const std::string& advice = {});

/// Throws RunError unless `error` is cudaSuccess.
void check(cudaError_t error, const char* call);

/// A release fails only after an error that has been reported already.
struct Release {
  void operator()(cudaStream_t stream) const { cudaStreamDestroy(stream); }
  void operator()(cudaEvent_t event) const { cudaEventDestroy(event); }
};

using Stream = std::unique_ptr<std::remove_pointer_t<cudaStream_t>, Release>;
using Event = std::unique_ptr<std::remove_pointer_t<cudaEvent_t>, Release>;

Stream make_stream();
Event make_event();
void record(const Event& event, cudaStream_t stream);

/// Device memory or pinned host memory that grows on demand.
class Buffer {
 public:
  enum Place { device, pinned };

  explicit Buffer(Place place) : place_(place) {}
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;
  ~Buffer() { release(); }

  std::byte* data() const { return data_; }
  std::size_t size() const { return size_; }

  /// Makes room for `bytes`, losing the contents. Allocation stalls the whole device, so the buffer at
  /// least doubles while that keeps it within `limit`.
  std::byte* reserve(std::size_t bytes, std::size_t limit = 0);

 private:
  void release();

  Place place_;
  std::byte* data_ = nullptr;
  std::size_t size_ = 0;
};

}  // namespace polybatch::kernels::gpu
