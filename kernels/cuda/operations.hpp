// The planes and the launches of each Op, wherever its records come from.
#pragma once
#include "kernels/cuda/kernels.hpp"

namespace polybatch::kernels::gpu {

/// Whether a record is one sequence, whose terms are the `degree` of its batch.
inline bool takes_sequence(Op op) { return operands_of(op) == 1; }

int max_degree(Op op, u64 p);

/// A plane for each operand and for each result.
struct BatchFormats {
  explicit BatchFormats(const Batch& batch);

  PlaneFormat operands[3] = {}, result{};
};

/// Of `batch`, only the operation and the sizes count. It may use the slot's work buffer.
void enqueue_batch(Slot& slot, const Batch& batch, const Plane* operands, const Plane* results);

}  // namespace polybatch::kernels::gpu
