// Numeric options.
#pragma once
#include "host/notation/number.hpp"
#include "polybatch/commands.hpp"

namespace polybatch {

/// The value of an option, or `otherwise` if it is not given.
std::uint64_t read_number(const Arguments& arguments, const std::string& name, std::uint64_t otherwise,
                          std::uint64_t least = 0, std::uint64_t most = UINT64_MAX);

}  // namespace polybatch
