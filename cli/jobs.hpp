// `run`: checks every job of a file, runs them in order, and sums up.
#pragma once
#include "polybatch/commands.hpp"

namespace polybatch::cli {

/// Its description alone, since its outcome is an exit status and no summary.
Command jobs_command();

/// Returns the exit status.
int run_jobs(const Arguments& arguments, const std::vector<Command>& commands);

}  // namespace polybatch::cli
