// A batch command with its options read.
#pragma once
#include "host/io/chunk.hpp"
#include "host/io/rows.hpp"
#include "host/ops/evaluator.hpp"
#include "polybatch/commands.hpp"

namespace polybatch {

struct BatchJob {
  const Operation& operation;
  bool converts;  // the results are the operands themselves
  bool reciprocal, filter, keep_going;
  InputOptions input;
  OutputOptions output;
  Columns columns;  // without their names, which follow the first record
  DeviceChoice device;
  Verify verify;
  unsigned threads;
};

/// Streams the input through the operation to the output. Of the arguments it takes the callbacks.
Summary run_batch(const BatchJob& job, GroupOrders& groups, const Arguments& arguments);

}  // namespace polybatch
