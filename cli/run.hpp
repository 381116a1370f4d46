// The whole command line: arguments in, exit status out.
#pragma once
#include <functional>
#include <string_view>

namespace polybatch::cli {

int run(int argc, const char* const* argv);

/// The one place where errors become a message and an exit status. `context` goes before the message.
int guarded(const std::function<int()>& action, std::string_view context = {});

}  // namespace polybatch::cli
