// Batches that live in a GPU's memory and are computed there. Only a count for each degree and the first bad
// row come to the host.
#pragma once
#include <memory>
#include <span>

#include "host/core/poly.hpp"
#include "host/factors/group_orders.hpp"
#include "kernels/cuda/resident.hpp"

namespace polybatch {

using kernels::DeviceInput, kernels::DeviceOutput;

/// Serves one thread at a time, and keeps its scratch memory from call to call. Each call queues its kernels
/// in `stream`, a cudaStream_t of that GPU, and returns once they have run. Rows may have any degrees.
///
/// InputError names the first row that has a coefficient not below p, a zero modulus or a degree past the
/// GPU's limit, and then nothing has been written; or the first whose result is wider than its output.
/// RunError tells of a failure of CUDA, or of a build without it.
class DeviceBatches {
 public:
  DeviceBatches(Field field, int gpu);

  /// Operands and results are those of Engine, a matrix for each: xgcd has three results, and the others one.
  /// A resultant is one word, and a row of exponents holds the words of an integer. For invmod, `exists` gets
  /// a Verdict for each row; otherwise it is null. No output may overlap an operand.
  void compute(kernels::Op op, std::size_t rows, std::span<const DeviceInput> operands,
               std::span<const DeviceOutput> results, Verdict* exists, void* stream);

  void irreducible(std::size_t rows, DeviceInput polys, Verdict* verdicts, void* stream);
  /// Asks `groups` only about degrees at which some polynomial is irreducible.
  void primitive(std::size_t rows, DeviceInput polys, GroupOrders& groups, Verdict* verdicts, void* stream);

 private:
  Field field_;
  std::unique_ptr<kernels::ResidentBatches> gpu_;
};

}  // namespace polybatch
