// `--rational`: the batch commands over Q, on the reference path.
#pragma once
#include "cli/options.hpp"

namespace polybatch::cli {

/// Throws InputError for the options that make no sense over Q.
void check_rational(const Arguments& arguments);

/// Runs the whole command, from input to output, for an operation whose `rational` is set.
int run_rational(const Operation& operation, const Arguments& arguments);

}  // namespace polybatch::cli
