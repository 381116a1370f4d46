#include "kernels/cuda/runtime.hpp"

#include <algorithm>

#include "polybatch/error.hpp"

namespace polybatch::kernels::gpu {
namespace {

const char* remedy(cudaError_t error) {
  switch (error) {
    case cudaErrorMemoryAllocation: return "free some of the GPU's memory";
    case cudaErrorUnsupportedPtxVersion:
    case cudaErrorInsufficientDriver: return "update the NVIDIA driver";
    case cudaErrorDevicesUnavailable: return "wait for the process that holds the GPU";
    default: return "check the GPU and its driver with nvidia-smi";
  }
}

}  // namespace

std::string describe(cudaError_t error, const char* call, const std::string& advice) {
  cudaGetLastError();  // or a later call, such as Thrust's, would report it again
  return std::string(call) + " failed with CUDA error " + std::to_string(error) + " (" +
         cudaGetErrorString(error) + "); " + (advice.empty() ? remedy(error) : advice) +
         ", or use --device cpu";
}

void check(cudaError_t error, const char* call) {
  if (error != cudaSuccess) throw RunError(describe(error, call));
}

Stream make_stream() {
  cudaStream_t stream = nullptr;
  check(cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking), "cudaStreamCreate");
  return Stream(stream);
}

Event make_event() {
  cudaEvent_t event = nullptr;
  // A thread that waits should sleep: the other workers need its core to parse and print.
  check(cudaEventCreateWithFlags(&event, cudaEventBlockingSync), "cudaEventCreate");
  return Event(event);
}

void record(const Event& event, cudaStream_t stream) {
  check(cudaEventRecord(event.get(), stream), "cudaEventRecord");
}

std::byte* Buffer::reserve(std::size_t bytes, std::size_t limit) {
  if (bytes <= size_) return data_;
  bytes = std::max(bytes, std::min(2 * size_, limit));
  release();
  void* memory = nullptr;
  if (place_ == device) {
    check(cudaMalloc(&memory, bytes), "cudaMalloc");
  } else {
    check(cudaMallocHost(&memory, bytes), "cudaMallocHost");
  }
  size_ = bytes;
  return data_ = static_cast<std::byte*>(memory);
}

void Buffer::release() {
  if (data_ == nullptr) return;
  if (place_ == device) {
    cudaFree(data_);
  } else {
    cudaFreeHost(data_);
  }
  data_ = nullptr;
  size_ = 0;
}

}  // namespace polybatch::kernels::gpu
