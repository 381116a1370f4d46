// Finds the GPUs, and presents one of them to a worker thread as a Backend.
#include <algorithm>

#include "kernels/cuda/drivers.hpp"
#include "kernels/cuda/gpu.hpp"
#include "polybatch/error.hpp"

namespace polybatch::kernels {
namespace gpu {
namespace {

int attribute(cudaDeviceAttr which, int index) {
  int value = 0;
  check(cudaDeviceGetAttribute(&value, which, index), "cudaDeviceGetAttribute");
  return value;
}

std::string dotted(int major, int minor) { return std::to_string(major) + "." + std::to_string(minor); }
std::string release(int version) { return dotted(version / 1000, version % 1000 / 10); }

GpuList no_gpus(cudaError_t error) {
  int driver = 0;
  if (cudaDriverGetVersion(&driver) != cudaSuccess || driver == 0)
    return {.problem = "no NVIDIA driver is installed", .faulty = true};
  if (error == cudaSuccess || error == cudaErrorNoDevice)
    return {.problem = "the NVIDIA driver finds no GPU; check nvidia-smi and CUDA_VISIBLE_DEVICES"};
  if (error != cudaErrorInsufficientDriver)
    return {.problem = describe(error, "cudaGetDeviceCount"), .faulty = true};
  return {.problem = "the NVIDIA driver supports CUDA " + release(driver) +
                     " but polybatch was built with CUDA " + release(CUDART_VERSION) +
                     "; update the driver, or build with an older toolkit",
          .faulty = true};
}

/// This creates no context, which would take time and memory on GPUs that the job does not use.
Gpu examine(int index) {
  Gpu found{index};
  try {
    cudaDeviceProp properties{};
    check(cudaGetDeviceProperties(&properties, index), "cudaGetDeviceProperties");
    found = {index,
             properties.name,
             properties.major,
             properties.minor,
             properties.multiProcessorCount,
             properties.totalGlobalMem};
    const int oldest = oldest_architecture();
    if (10 * found.major + found.minor < oldest) {
      found.problem =
          "this build has no kernels below compute capability " + dotted(oldest / 10, oldest % 10) +
          "; build again with -DCMAKE_CUDA_ARCHITECTURES=" + std::to_string(10 * found.major + found.minor);
    } else if (attribute(cudaDevAttrComputeMode, index) == cudaComputeModeProhibited) {
      found.problem = "its compute mode is Prohibited; change that with nvidia-smi --compute-mode";
    }
  } catch (const RunError& error) {
    found.problem = error.what();
  }
  return found;
}

/// Makes the GPU current, and shares out three quarters of its free memory.
Allowance open_gpu(int index, unsigned sharers) {
  check(cudaSetDevice(index), "cudaSetDevice");
  check_kernel_image();
  std::size_t free = 0, total = 0;
  check(cudaMemGetInfo(&free, &total), "cudaMemGetInfo");
  const std::size_t buffers = std::size_t{sharers} * Pipeline::kSlots * Slot::kDeviceBuffers;
  const std::size_t buffer = std::min(free / 4 * 3 / buffers, kBufferBytes);
  return {attribute(cudaDevAttrMultiProcessorCount, index),
          static_cast<std::size_t>(attribute(cudaDevAttrMaxSharedMemoryPerMultiprocessor, index)), buffer,
          std::min(buffer, std::max(kTransferBytes / sharers, kLeastTransferBytes))};
}

class CudaBackend final : public Backend {
 public:
  CudaBackend(int index, unsigned sharers) : index_(index), pipeline_(open_gpu(index, sharers)) {}
  ~CudaBackend() override { cudaSetDevice(index_); }

  int max_degree(Op op, u64 p) const override {
    return op == Op::mulmod || op == Op::powmod ? max_modular_degree(p) : max_euclid_degree(p);
  }
  int max_trial_degree(u64 p) const override { return gpu::max_trial_degree(p); }
  int sieve_depth(u64 p, int degree, u64 count) const override {
    return scanner_.sieve_depth(p, degree, count);
  }

  void compute(const Batch& batch) override {
    select();
    compute_batch(pipeline_, batch);
  }
  void sift(const Candidates& candidates, std::span<const Trial> trials, u8* passed) override {
    select();
    sift_candidates(pipeline_, candidates, trials, passed);
  }
  void scan(const Window& window, std::span<const Trial> trials, std::vector<u64>& found) override {
    select();
    scanner_.scan(window, trials, found);
  }
  void generate(const Generator& generator, u64 first, u64 count, std::vector<u64>& found) override {
    select();
    generator_.generate(generator, first, count, found);
  }

  DeviceTimes times() const override { return pipeline_.times(); }

 private:
  /// The current device belongs to the thread, which may have used another since the last call.
  void select() const { check(cudaSetDevice(index_), "cudaSetDevice"); }

  int index_;
  Pipeline pipeline_;
  WindowScanner scanner_{pipeline_};
  BlockGenerator generator_{pipeline_};
};

}  // namespace
}  // namespace gpu

GpuList find_gpus() {
  int count = 0;
  const cudaError_t error = cudaGetDeviceCount(&count);
  if (error != cudaSuccess || count == 0) return gpu::no_gpus(error);
  GpuList list;
  for (int index = 0; index < count; ++index) list.gpus.push_back(gpu::examine(index));
  return list;
}

std::unique_ptr<Backend> make_cuda_backend(int gpu, unsigned sharers) {
  return std::make_unique<gpu::CudaBackend>(gpu, std::max(sharers, 1U));
}

}  // namespace polybatch::kernels
