#include "cli/command.hpp"

namespace polybatch::cli {

std::vector<Command> batch_commands() { return {}; }

}  // namespace polybatch::cli
