// Takes the place of the CUDA code in a build without a CUDA toolkit.
#include "kernels/cuda/device_memory.hpp"
#include "kernels/cuda/feeder.hpp"
#include "kernels/cuda/gpu.hpp"
#include "kernels/cuda/rejection.hpp"
#include "kernels/cuda/resident.hpp"
#include "polybatch/error.hpp"

namespace polybatch::kernels {

GpuList find_gpus() {
  return {{}, "polybatch was built without CUDA; install the CUDA toolkit and build it again"};
}

std::unique_ptr<Feeder> make_feeder(std::span<const int> /*gpus*/, FeederOptions /*options*/) {
  throw RunError(find_gpus().problem);
}

JobPointer gpu::stage_rejection(Feeder& /*feeder*/, const Rejection& /*test*/,
                                std::span<const u64> /*candidates*/) {
  throw RunError(find_gpus().problem);
}

std::unique_ptr<ResidentBatches> make_resident_batches(int /*gpu*/) { throw RunError(find_gpus().problem); }

std::shared_ptr<void> allocate_on_gpu(int /*index*/, std::size_t /*bytes*/) {
  throw RunError(find_gpus().problem);
}

void copy_with_gpu(int /*index*/, Direction /*direction*/, void* /*to*/, const void* /*from*/,
                   std::size_t /*bytes*/, void* /*stream*/) {
  throw RunError(find_gpus().problem);
}

}  // namespace polybatch::kernels
