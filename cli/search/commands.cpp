#include "cli/command.hpp"

namespace polybatch::cli {

std::vector<Command> search_commands() { return {}; }

}  // namespace polybatch::cli
