// The ways to run out of memory that no catch block sees.
#pragma once

namespace polybatch::cli {

/// Comes first in main(). A std::bad_alloc that cannot be caught then ends the process with a message and
/// status 1, and under `ulimit -v` the stack takes its room now, since a failure to grow is a crash.
void prepare_for_lack_of_memory();

}  // namespace polybatch::cli
