// Batches whose operands and results lie in a GPU's memory. The device checks the rows and sorts them by
// degree; the host learns how many there are of each, and launches the kernels of each size in turn. Nothing
// here needs CUDA's headers.
#pragma once
#include <functional>
#include <memory>
#include <span>

#include "kernels/jobs.hpp"

namespace polybatch::kernels {

/// Rows of `width` words that begin `stride` words apart. With a stride of 0, one row serves for all.
struct DeviceInput {
  const u64* data;
  std::size_t width, stride;
};

/// Likewise. All `width` words of each row are written.
struct DeviceOutput {
  u64* data;
  std::size_t width, stride;
};

/// What makes an irreducible polynomial of one degree primitive.
struct Primitivity {
  std::span<const Trial> trials;  // at degree 2 and above
  std::span<const u64> primes;    // at degree 1: those of p - 1
  u8 verdict;                     // of a polynomial that passes
};

/// host/engine/device_batches.hpp states the contract. A verdict is 0 for no and 1 for yes.
class ResidentBatches {
 public:
  /// What these return must last until they are next called.
  struct Plans {
    std::function<std::span<const Trial>(int degree)> irreducibility;
    std::function<Primitivity(int degree)> primitivity;  // empty, if irreducibility is all that is asked
  };

  virtual ~ResidentBatches() = default;
  virtual void compute(Op op, u64 p, std::size_t rows, std::span<const DeviceInput> operands,
                       std::span<const DeviceOutput> results, u8* exists, void* stream) = 0;
  virtual void test(u64 p, std::size_t rows, DeviceInput polys, const Plans& plans, u8* verdicts,
                    void* stream) = 0;
};

/// Throws RunError if the GPU cannot be used.
std::unique_ptr<ResidentBatches> make_resident_batches(int gpu);

}  // namespace polybatch::kernels
