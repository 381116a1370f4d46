// The commands by group. Their functions may take every callback of the arguments to be set.
#pragma once
#include "host/batch/job.hpp"
#include "polybatch/commands.hpp"

namespace polybatch {

/// One for each row of the table of operations.
std::vector<Command> batch_commands();
/// `devices`, `selftest` and `bench`.
std::vector<Command> device_commands();
Command explain_command();
Command generate_command();

/// Throws InputError for the options that make no sense over Q.
void check_rational(const Arguments& arguments);
/// A batch command under `--rational`.
Summary run_rational(const BatchJob& job, const Arguments& arguments);
/// The one batch command that holds all of its input.
Summary run_shared(const BatchJob& job, const Arguments& arguments);

/// The command as callers get it: it refuses options that are not its own, and fills in the callbacks.
Command published(Command command);

}  // namespace polybatch
