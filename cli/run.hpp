// The whole command line: arguments in, exit status out.
#pragma once
#include "polybatch/commands.hpp"

namespace polybatch::cli {

/// The library's commands, and `run`.
std::vector<Command> all_commands();

int run(int argc, const char* const* argv, const std::vector<Command>& commands = all_commands());

/// The one place where errors become a message and an exit status. `context` goes before the message.
int guarded(const std::function<int()>& action, std::string_view context = {});

}  // namespace polybatch::cli
