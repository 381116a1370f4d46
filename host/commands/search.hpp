// The `search` command, whose workers polybatch-mpi replaces.
#pragma once
#include "host/commands/search_request.hpp"
#include "host/search/search.hpp"

namespace polybatch {

/// The request is what read_search() made of the arguments. All three outlive the workers.
using MakeWorkers = std::unique_ptr<search::Workers>(const Arguments&, const SearchRequest&, GroupOrders&);

/// The threads of this process.
MakeWorkers local_workers;

/// Runs a search with its checkpoint and its reports of progress. With a checkpoint, a listing goes to the
/// request's output instead of the sink.
Summary run_search(const SearchRequest& request, const Arguments& arguments, GroupOrders& groups,
                   search::Workers& workers, search::Sink sink);

Command search_command(MakeWorkers* make_workers = local_workers);

}  // namespace polybatch
