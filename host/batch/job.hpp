// A batch command with its options read.
#pragma once
#include "host/io/chunk.hpp"
#include "host/io/rows.hpp"
#include "host/ops/evaluator.hpp"
#include "polybatch/commands.hpp"

namespace polybatch {

struct BatchJob {
  const Operation& operation;
  Options options;                 // the operation's own
  std::vector<Parameter> results;  // under those options
  bool filter, keep_going;
  InputOptions input;
  OutputOptions output;
  Columns columns;  // without their names, which follow the first record
  DeviceChoice device;
  Verify verify;
  unsigned threads;

  /// Whether the results are the operands themselves.
  bool echoes() const { return operation.method->echoes != nullptr && operation.method->echoes(options); }
};

/// Streams the input through the operation to the output. Of the arguments it takes the callbacks.
Summary run_stream(const BatchJob& job, GroupOrders& groups, const Arguments& arguments);

}  // namespace polybatch
