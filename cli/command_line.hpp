// Reads a command's words according to its table of options.
#pragma once
#include <optional>

#include "polybatch/commands.hpp"

namespace polybatch::cli {

/// Nothing if the words ask for help. Throws InputError.
std::optional<Arguments> parse_arguments(const Command& command, const std::vector<std::string>& words);

}  // namespace polybatch::cli
