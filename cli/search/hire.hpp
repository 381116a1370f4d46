// Chooses who works on a search. Each program links one definition: hire.cpp, or that of mpi/.
#pragma once
#include "cli/search/request.hpp"
#include "host/search/workers.hpp"

namespace polybatch::cli {

/// `request` is what read_search() made of the arguments. It and the groups outlive the workers.
std::unique_ptr<search::Workers> hire(const Arguments& arguments, const SearchRequest& request,
                                      GroupOrders& groups);

}  // namespace polybatch::cli
