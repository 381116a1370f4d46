// The `search` command, whose workers polybatch-mpi replaces.
#pragma once
#include "host/commands/search_request.hpp"
#include "host/search/workers.hpp"

namespace polybatch {

/// The request is what read_search() made of the arguments. All three outlive the workers.
using MakeWorkers = std::unique_ptr<search::Workers>(const Arguments&, const SearchRequest&, GroupOrders&);

/// The threads of this process.
MakeWorkers local_workers;

Command search_command(MakeWorkers* make_workers = local_workers);

}  // namespace polybatch
