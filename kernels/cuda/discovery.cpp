// Finds the GPUs, and opens one.
#include <algorithm>

#include "kernels/cuda/gpu.hpp"
#include "kernels/cuda/kernels.hpp"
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

std::string build_for(const Gpu& card) {
  return "build again with -DCMAKE_CUDA_ARCHITECTURES=" + std::to_string(10 * card.major + card.minor);
}

GpuList no_gpus(cudaError_t error) {
  int driver = 0;
  if (cudaDriverGetVersion(&driver) != cudaSuccess || driver == 0)
    return {.problem = "no NVIDIA driver is installed"};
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
      found.problem = "this build has no kernels below compute capability " +
                      dotted(oldest / 10, oldest % 10) + "; " + build_for(found);
    } else if (attribute(cudaDevAttrComputeMode, index) == cudaComputeModeProhibited) {
      found.problem = "its compute mode is Prohibited; change that with nvidia-smi --compute-mode";
    }
  } catch (const RunError& error) {
    found.problem = error.what();
  }
  return found;
}

}  // namespace

Allowance open_gpu(int index, int slots, std::size_t most_bytes) {
  check(cudaSetDevice(index), "cudaSetDevice");
  if (const cudaError_t error = load_kernels(); error != cudaSuccess) {
    const bool missing = error == cudaErrorNoKernelImageForDevice || error == cudaErrorInvalidDeviceFunction;
    throw RunError(describe(error, "loading the kernels", missing ? build_for(examine(index)) : ""));
  }
  std::size_t free = 0, total = 0;
  check(cudaMemGetInfo(&free, &total), "cudaMemGetInfo");
  return {attribute(cudaDevAttrMultiProcessorCount, index),
          static_cast<std::size_t>(attribute(cudaDevAttrMaxSharedMemoryPerMultiprocessor, index)),
          std::min(std::min(free / 4 * 3, most_bytes) / slots / Slot::kDeviceBuffers, kBufferBytes)};
}

}  // namespace gpu

GpuList find_gpus() {
  int count = 0;
  const cudaError_t error = cudaGetDeviceCount(&count);
  if (error != cudaSuccess || count == 0) return gpu::no_gpus(error);
  GpuList list;
  for (int index = 0; index < count; ++index) list.gpus.push_back(gpu::examine(index));
  return list;
}

}  // namespace polybatch::kernels
