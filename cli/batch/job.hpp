// A batch command with its options read.
#pragma once
#include "cli/options.hpp"

namespace polybatch::cli {

struct BatchJob {
  const Operation& operation;
  bool converts;  // the results are the operands themselves
  bool reciprocal, filter, keep_going;
  InputOptions input;
  OutputOptions output;
  DeviceChoice device;
  Verify verify;
  unsigned threads;
};

/// Streams the input through the operation to the output, and returns the exit status.
int run_batch(const BatchJob& job, const Arguments& arguments);

}  // namespace polybatch::cli
