#include "host/commands/commands.hpp"

#include <mutex>

#include "host/commands/search.hpp"
#include "host/notation/characters.hpp"
#include "host/notation/spelling.hpp"

namespace polybatch {
namespace {

void check_usage(const Command& command, const Arguments& arguments) {
  check_names(command.name, command.options, arguments.options);
  if (command.files.empty() && !arguments.files.empty())
    throw InputError(command.name + " does not take " + excerpt(arguments.files[0]));
}

template <class Result, class... Parameters>
void take_turns(std::function<Result(Parameters...)>& callback, std::mutex& mutex) {
  callback = [given = std::move(callback), &mutex](Parameters... parameters) {
    const std::lock_guard lock(mutex);
    return given ? given(parameters...) : Result(true);
  };
}

}  // namespace

Command published(Command command) {
  const auto own = std::make_shared<Command>(command);
  command.check = [own](const Arguments& arguments) {
    check_usage(*own, arguments);
    if (own->check) own->check(arguments);
  };
  command.run = [own](Arguments arguments) {
    check_usage(*own, arguments);
    std::mutex mutex;
    take_turns(arguments.on_note, mutex), take_turns(arguments.on_error, mutex);
    take_turns(arguments.on_progress, mutex), take_turns(arguments.on_output, mutex);
    return own->run(arguments);
  };
  return command;
}

const std::vector<Command>& commands() {
  static const std::vector<Command> all = [] {
    std::vector<Command> list;
    for (const auto& group : {std::vector{search_command()}, batch_commands(),
                              std::vector{explain_command(), generate_command()}, device_commands()})
      for (const Command& command : group) list.push_back(published(command));
    return list;
  }();
  return all;
}

const Command& command_named(std::string_view name, const std::vector<Command>& among) {
  std::vector<std::string> names{"help"};
  for (const Command& command : among) {
    if (command.name == name) return command;
    names.push_back(command.name);
  }
  throw InputError(excerpt(name) + " is not a command; the nearest is '" + nearest(name, names) +
                   "', and polybatch --help lists them all");
}

std::string version() { return POLYBATCH_VERSION; }

}  // namespace polybatch
