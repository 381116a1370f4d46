#include "cli/command.hpp"

namespace polybatch::cli {

std::vector<Command> device_commands() { return {}; }

}  // namespace polybatch::cli
