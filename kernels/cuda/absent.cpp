// Takes the place of the CUDA code in a build without a CUDA toolkit.
#include "kernels/cuda/gpu.hpp"
#include "polybatch/error.hpp"

namespace polybatch::kernels {

GpuList find_gpus() {
  return {{}, "polybatch was built without CUDA; install the CUDA toolkit and build it again"};
}

std::unique_ptr<Backend> make_cuda_backend(int /*gpu*/, unsigned /*sharers*/) {
  throw RunError(find_gpus().problem);
}

}  // namespace polybatch::kernels
