// How much memory this process may count on.
#pragma once
#include <string>

namespace polybatch {

/// In bytes: the least of the memory of the machine and the limits of the process and of cgroups_of() it.
std::size_t available_memory(const std::string& root = {});

}  // namespace polybatch
