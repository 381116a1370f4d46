#include "cli/search/hire.hpp"

#include <cstdlib>

#include "cli/progress.hpp"
#include "host/search/team.hpp"

namespace polybatch::cli {

std::unique_ptr<search::Workers> hire(const Arguments& arguments, const SearchRequest& request,
                                      GroupOrders& groups) {
  const char* ranks = std::getenv("OMPI_COMM_WORLD_SIZE");
  if (ranks != nullptr && std::string_view(ranks) != "1" && !arguments.has("shard"))
    note("every rank of mpirun repeats this whole search; polybatch-mpi shares it out");
  return std::make_unique<search::Team>(request.options, groups, request.device, request.verify,
                                        request.threads);
}

}  // namespace polybatch::cli
