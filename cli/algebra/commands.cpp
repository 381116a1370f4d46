#include "cli/command.hpp"

namespace polybatch::cli {

std::vector<Command> algebra_commands() { return {}; }

}  // namespace polybatch::cli
