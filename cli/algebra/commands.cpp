#include "cli/algebra/commands.hpp"

namespace polybatch::cli {

std::vector<Command> algebra_commands() { return {shared_command(), explain_command()}; }

OnBadRecord BadRecords::handler(OnBadRecord mark) {
  if (!keep_going_) return {};
  return [this, mark = std::move(mark)](const Location& location, const std::string& cause) {
    ++count_;
    tell(location.with(cause));
    mark(location, cause);
  };
}

}  // namespace polybatch::cli
