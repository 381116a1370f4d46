// How threads take turns at MPI.
#pragma once
#include <mpi.h>

#include <algorithm>
#include <mutex>
#include <thread>

namespace polybatch::cli::mpi {

/// Held for every call, as MPI_THREAD_SERIALIZED demands. Every MPI offers that level.
inline std::mutex calls;

/// MPI's own waits spin, which would take a core from the search, and would keep other threads out.
template <class Test>
void poll(Test done) {
  using std::chrono::microseconds;
  for (microseconds pause(10);; pause = std::min(pause + pause / 4, microseconds(1000))) {
    if (const std::lock_guard lock(calls); done()) return;
    std::this_thread::sleep_for(pause);
  }
}

}  // namespace polybatch::cli::mpi
