// Under mpirun, each rank prints which of how many it is among those that share its GPUs.
#include <fmt/format.h>

#include "cli/mpi/place.hpp"

int main() {
  const auto& place = polybatch::cli::mpi::place();
  fmt::print("rank {}: {} of {}\n", place.rank, place.gpu_rank + 1, place.gpu_ranks);
  polybatch::cli::mpi::finalize();
}
