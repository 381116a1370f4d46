// The GPU that a thread's calls go to.
#pragma once
#include "kernels/cuda/runtime.hpp"

namespace polybatch::kernels::gpu {

/// Makes a GPU current, and puts the thread's own choice back afterwards.
class CurrentDevice {
 public:
  explicit CurrentDevice(int index) {
    if (cudaGetDevice(&before_) != cudaSuccess || before_ == index) before_ = -1;
    status_ = cudaSetDevice(index);
  }
  CurrentDevice(const CurrentDevice&) = delete;
  CurrentDevice& operator=(const CurrentDevice&) = delete;
  ~CurrentDevice() {
    if (before_ >= 0 && cudaSetDevice(before_) != cudaSuccess) cudaGetLastError();
  }

  void require() const { check(status_, "cudaSetDevice"); }

 private:
  int before_ = -1;
  cudaError_t status_;
};

}  // namespace polybatch::kernels::gpu
