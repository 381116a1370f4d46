#include "cli/run.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>

#include "cli/command_line.hpp"
#include "cli/help.hpp"
#include "cli/jobs.hpp"
#include "cli/progress.hpp"

namespace polybatch::cli {
namespace {

void prepare_process() {
  // A closed pipe ends the run quietly whatever the parent set, and a file size limit is a write error.
  std::signal(SIGPIPE, SIG_DFL);
  std::signal(SIGXFSZ, SIG_IGN);
  // A file opened later must not take the place of a closed stream, whose use has to go on failing.
  for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; ++stream)
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

int print(const std::string& text) {
  if (std::fputs(text.c_str(), stdout) == EOF || std::fflush(stdout) == EOF)
    throw RunError(std::string("cannot write standard output: ") + std::strerror(errno));
  return 0;
}

int dispatch(std::vector<std::string> words, const std::vector<Command>& commands) {
  if (words.empty()) throw InputError("a command is missing\n\n" + overview(commands));
  if (words[0] == "--version" || words[0] == "-V") return print("polybatch " + version() + "\n");
  if (words[0] == "--help" || words[0] == "-h" || words[0] == "help")
    return print(words.size() == 1 ? overview(commands) : help(command_named(words[1], commands)));
  if (words[0].starts_with('-'))
    throw InputError("the command comes before its options, as in: polybatch gcd -p 7 pairs.txt");
  const Command& command = command_named(words[0], commands);
  words.erase(words.begin());
  const std::optional<Arguments> arguments = parse_arguments(command, words);
  if (!arguments) return print(help(command));
  return command.run ? run_with_progress(command, *arguments) : run_jobs(*arguments, commands);
}

}  // namespace

std::vector<Command> all_commands() {
  std::vector<Command> all = commands();
  all.insert(std::ranges::find(all, "devices", &Command::name), jobs_command());
  return all;
}

int guarded(const std::function<int()>& action, std::string_view context) {
  const auto report = [&](std::string_view message, int status) {
    tell(std::string(context).append(message));
    return status;
  };
  try {
    return action();
  } catch (const InputError& error) {
    return report(error.what(), 2);
  } catch (const VerificationError& error) {
    return report(error.what(), 3);
  } catch (const std::bad_alloc&) {
    return report("out of memory; fewer threads (-j) need less", 1);
  } catch (const std::exception& error) {
    return report(error.what(), 1);
  }
}

int run(int argc, const char* const* argv, const std::vector<Command>& commands) {
  prepare_process();
  return guarded([&] { return dispatch({argv + std::min(argc, 1), argv + argc}, commands); });
}

}  // namespace polybatch::cli
