// --help and the man page, both from the tables of commands.
#pragma once
#include "polybatch/commands.hpp"

namespace polybatch::cli {

std::string overview(const std::vector<Command>& commands);
std::string help(const Command& command);
/// polybatch(1), in roff.
std::string man_page(const std::vector<Command>& commands);

}  // namespace polybatch::cli
