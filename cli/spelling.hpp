// Finds what a misspelt name was meant to be.
#pragma once
#include <string_view>

#include "cli/command.hpp"

namespace polybatch::cli {

/// The candidate that takes the fewest edits to reach. There is at least one.
std::string nearest(std::string_view name, const std::vector<std::string>& candidates);

/// Throws an InputError that names the nearest command.
const Command& command_named(const std::vector<Command>& commands, std::string_view name);

}  // namespace polybatch::cli
