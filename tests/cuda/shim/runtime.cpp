// The shim's runtime. Work runs at once, and device memory is the heap, where the sanitizers watch it.
#include <chrono>
#include <condition_variable>
#include <cstdlib>
#include <cstring>
#include <map>
#include <mutex>
#include <string_view>

#include "tests/cuda/shim/cuda_runtime.h"
#include "tests/cuda/shim/machine.hpp"

struct CUstream_st {
  int device;
};

struct CUevent_st {
  int device;
  std::chrono::steady_clock::time_point when;
};

namespace shim {
namespace {

constexpr int kHost = -1;

struct Allocation {
  int device;
  std::size_t bytes;
};

struct History {
  long failing_calls = 0, downloads = 0, downloaded = 0;
  std::map<int, long> launches;
  std::map<int, cudaError_t> sticky;
};

struct Runtime {
  Runtime() {
    if (const char* copy = std::getenv("POLYBATCH_SHIM_CORRUPT"))
      machine.corrupt = std::strtol(copy, nullptr, 10);
  }

  std::mutex mutex;
  std::condition_variable released;
  bool held = false;
  Machine machine;
  History history;
  std::map<const char*, Allocation> allocations;
  std::map<int, std::size_t> used;
  long handles = 0;
} runtime;

thread_local int current = 0;

/// Runs the body of an API call, unless this is the one that must fail with `injected`.
template <class Body>
cudaError_t call(std::string_view name, Body body, cudaError_t injected = cudaErrorUnknown) {
  std::unique_lock lock(runtime.mutex);
  runtime.released.wait(lock, [] { return !runtime.held; });
  const Machine& machine = runtime.machine;
  if (machine.driver / 1000 < CUDART_VERSION / 1000) return cudaErrorInsufficientDriver;
  if (machine.devices == 0) return cudaErrorNoDevice;
  if (name.starts_with(machine.failing) && ++runtime.history.failing_calls == machine.fail_at) {
    if (injected != cudaErrorLaunchFailure) return injected;
    runtime.history.sticky[current] = injected;
    return cudaSuccess;
  }
  if (const cudaError_t error = runtime.history.sticky[current]; error != cudaSuccess) return error;
  if constexpr (std::is_void_v<decltype(body())>) {
    body();
    return cudaSuccess;
  } else {
    return body();
  }
}

cudaError_t allocate(std::string_view name, void** memory, std::size_t bytes, int device) {
  const auto body = [&] {
    if (device != kHost && runtime.used[device] + bytes > runtime.machine.memory)
      return cudaErrorMemoryAllocation;
    char* block = new char[bytes];
    *memory = std::memset(block, 0xa5, bytes);
    runtime.allocations[block] = {device, bytes};
    runtime.used[device] += bytes;
    return cudaSuccess;
  };
  return call(name, body, cudaErrorMemoryAllocation);
}

const Allocation* allocation_of(const void* memory) {
  auto found = runtime.allocations.upper_bound(static_cast<const char*>(memory));
  if (found == runtime.allocations.begin()) return nullptr;
  --found;
  return memory < found->first + found->second.bytes ? &found->second : nullptr;
}

bool on_device(const void* memory, cudaStream_t stream) {
  const Allocation* allocation = allocation_of(memory);
  return allocation != nullptr && allocation->device == (stream != nullptr ? stream->device : current);
}

template <class Handle>
cudaError_t create(std::string_view name, Handle** handle) {
  return call(name, [&] {
    *handle = new Handle{current};
    ++runtime.handles;
  });
}

template <class Handle>
cudaError_t destroy(Handle* handle) {
  const std::lock_guard lock(runtime.mutex);
  --runtime.handles;
  delete handle;
  return cudaSuccess;
}

}  // namespace

void reset(const Machine& machine) {
  runtime.machine = machine;
  runtime.history = {};
  current = 0;
}

void hold(bool held) {
  const std::lock_guard lock(runtime.mutex);
  runtime.held = held;
  runtime.released.notify_all();
}

long downloaded() { return runtime.history.downloaded; }
long failing_calls() { return runtime.history.failing_calls; }
long launches(int device) { return runtime.history.launches[device]; }
long resources() { return runtime.handles + static_cast<long>(runtime.allocations.size()); }

cudaError_t load_kernels() {
  return call("cudaFuncGetAttributes",
              [] { return runtime.machine.kernel_image ? cudaSuccess : cudaErrorNoKernelImageForDevice; });
}

cudaError_t launch(const cudaLaunchConfig_t& config, const std::function<void()>& thread) {
  const auto body = [&] {
    blockDim = config.blockDim;
    if (config.stream != nullptr && config.stream->device != current) return cudaErrorInvalidResourceHandle;
    if (config.gridDim.x == 0 || blockDim.x % 32 != 0 || blockDim.x > kMaxThreads ||
        config.dynamicSmemBytes > kMaxSharedBytes)
      return cudaErrorInvalidConfiguration;
    ++runtime.history.launches[current];
    for (blockIdx = config.gridDim; blockIdx.x-- > 0;) run_block(config.dynamicSmemBytes, thread);
    return cudaSuccess;
  };
  return call("cudaLaunchKernel", body, cudaErrorLaunchFailure);
}

}  // namespace shim

inline namespace shim_api {

using shim::call, shim::current, shim::runtime;

const char* cudaGetErrorString(cudaError_t error) {
  return error == cudaErrorMemoryAllocation ? "out of memory" : "a fault of the shim";
}

cudaError_t cudaGetLastError() { return cudaSuccess; }

cudaError_t cudaDriverGetVersion(int* version) {
  *version = runtime.machine.driver;
  return cudaSuccess;
}

cudaError_t cudaGetDeviceCount(int* count) {
  return call(__func__, [&] { *count = runtime.machine.devices; });
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int /*device*/) {
  const shim::Machine& machine = runtime.machine;
  return call(__func__, [&] {
    *properties = {"CPU shim", machine.architecture / 10, machine.architecture % 10, machine.multiprocessors,
                   machine.memory};
  });
}

cudaError_t cudaDeviceGetAttribute(int* value, cudaDeviceAttr which, int /*device*/) {
  return call(__func__, [&] {
    if (which == cudaDevAttrComputeMode) *value = runtime.machine.prohibited ? cudaComputeModeProhibited : 0;
    if (which == cudaDevAttrMultiProcessorCount) *value = runtime.machine.multiprocessors;
    if (which == cudaDevAttrMaxSharedMemoryPerMultiprocessor) *value = 100 << 10;
  });
}

cudaError_t cudaPointerGetAttributes(cudaPointerAttributes* attributes, const void* memory) {
  return call(__func__, [&] {
    const shim::Allocation* allocation = shim::allocation_of(memory);
    *attributes = {};
    if (allocation != nullptr)
      *attributes = {allocation->device == shim::kHost ? cudaMemoryTypeHost : cudaMemoryTypeDevice,
                     allocation->device};
  });
}

cudaError_t cudaGetDevice(int* device) {
  *device = current;
  return cudaSuccess;
}

cudaError_t cudaSetDevice(int device) {
  if (device < 0 || device >= runtime.machine.devices) return cudaErrorInvalidDevice;
  if (device == runtime.machine.busy) return cudaErrorDevicesUnavailable;
  current = device;
  return cudaSuccess;
}

cudaError_t cudaMemGetInfo(std::size_t* free, std::size_t* total) {
  return call(__func__, [&] { *free = (*total = runtime.machine.memory) - runtime.used[current]; });
}

cudaError_t cudaMalloc(void** memory, std::size_t bytes) {
  return shim::allocate("cudaMallocDevice", memory, bytes, current);
}
cudaError_t cudaMallocHost(void** memory, std::size_t bytes) {
  return shim::allocate(__func__, memory, bytes, shim::kHost);
}
cudaError_t cudaFreeHost(void* memory) { return cudaFree(memory); }

cudaError_t cudaFree(void* memory) {
  const std::lock_guard lock(runtime.mutex);
  const auto allocation = runtime.allocations.extract(static_cast<char*>(memory));
  runtime.used[allocation.mapped().device] -= allocation.mapped().bytes;
  delete[] allocation.key();
  return cudaSuccess;
}

cudaError_t cudaMemcpyAsync(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind,
                            cudaStream_t stream) {
  return call(__func__, [&] {
    const bool download = kind == cudaMemcpyDeviceToHost;
    if (!shim::on_device(download ? from : to, stream)) return cudaErrorInvalidValue;
    std::memcpy(to, from, bytes);
    if (download) runtime.history.downloaded += static_cast<long>(bytes);
    if (download && ++runtime.history.downloads == runtime.machine.corrupt) *static_cast<char*>(to) ^= 2;
    return cudaSuccess;
  });
}

cudaError_t cudaMemsetAsync(void* memory, int value, std::size_t bytes, cudaStream_t stream) {
  return call(__func__, [&] {
    if (!shim::on_device(memory, stream)) return cudaErrorInvalidValue;
    std::memset(memory, value, bytes);
    return cudaSuccess;
  });
}

cudaError_t cudaStreamCreateWithFlags(cudaStream_t* stream, unsigned /*flags*/) {
  return shim::create(__func__, stream);
}
cudaError_t cudaEventCreateWithFlags(cudaEvent_t* event, unsigned /*flags*/) {
  return shim::create(__func__, event);
}
cudaError_t cudaStreamDestroy(cudaStream_t stream) { return shim::destroy(stream); }
cudaError_t cudaEventDestroy(cudaEvent_t event) { return shim::destroy(event); }
cudaError_t cudaStreamSynchronize(cudaStream_t /*stream*/) {
  return call(__func__, [] {});
}
cudaError_t cudaEventSynchronize(cudaEvent_t /*event*/) {
  return call(__func__, [] {});
}

cudaError_t cudaEventRecord(cudaEvent_t event, cudaStream_t stream) {
  return call(__func__, [&] {
    event->when = std::chrono::steady_clock::now();
    return event->device == stream->device ? cudaSuccess : cudaErrorInvalidResourceHandle;
  });
}

cudaError_t cudaEventElapsedTime(float* milliseconds, cudaEvent_t from, cudaEvent_t to) {
  return call(__func__, [&] {
    *milliseconds = std::chrono::duration<float, std::milli>(to->when - from->when).count();
  });
}

}  // namespace shim_api
