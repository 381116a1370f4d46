// Threads that no job waits for: those that start the GPUs under `auto`, and those that put them away.
#pragma once
#include <functional>

namespace polybatch {

/// The task, and what it holds, ends on a thread of its own. Returns false if there is no thread to be had.
/// A normal exit of the process waits for it, since CUDA must not be torn down under a running call.
bool run_in_background(std::function<void()> task);

bool background_busy();
void wait_for_background();

}  // namespace polybatch
