// `--rational`: the batch commands over Q, on the reference path.
#pragma once
#include "cli/command.hpp"
#include "host/ops/operation.hpp"

namespace polybatch::cli {

/// Runs the whole command, from input to output, for an operation whose `rational` is set.
int run_rational(const Operation& operation, const Arguments& arguments);

}  // namespace polybatch::cli
