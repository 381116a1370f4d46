// This process among the others: its rank, and its part of a machine that it shares.
#pragma once
#include <cstddef>

namespace polybatch::cli::mpi {

struct Place {
  int rank = 0, ranks = 1;
  unsigned cores = 1;
  /// Among the ranks of this machine that see the same GPUs. A rank that was bound to its own is alone.
  std::size_t gpu_rank = 0, gpu_ranks = 1;
};

/// Starts MPI at the first call, which every rank makes before it has threads.
const Place& place();
/// Every rank calls one of these last. The second ends all the others too.
void finalize();
[[noreturn]] void abort_job(int status);

}  // namespace polybatch::cli::mpi
