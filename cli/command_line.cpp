// The only file that sees CLI11.
#include "cli/command_line.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <utility>

#include "host/notation/characters.hpp"
#include "host/notation/spelling.hpp"
#include "polybatch/error.hpp"

namespace polybatch::cli {
namespace {

[[noreturn]] void refuse(const Command& command, const std::string& cause) {
  throw InputError(cause + "; see polybatch " + command.name + " --help");
}

[[noreturn]] void refuse_option(const Command& command, const std::string& word) {
  if (!word.starts_with("--")) refuse(command, command.name + " has no option " + excerpt(word));
  std::vector<std::string> names{"help"};
  for (const Option& spec : command.options) names.push_back(spec.name);
  const std::string name = word.substr(0, word.find('='));
  refuse(command, command.name + " has no option " + excerpt(name) + "; the nearest is --" +
                      nearest(name.substr(2), names));
}

void declare(CLI::App& app, const Option& spec) {
  const std::string names = (spec.letter != 0 ? std::string{'-', spec.letter, ','} : "") + "--" + spec.name;
  CLI::Option* option =
      spec.value.empty() ? app.add_flag(names)->disable_flag_override() : app.add_option(names);
  option->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
}

}  // namespace

std::optional<Arguments> parse_arguments(const Command& command, const std::vector<std::string>& words) {
  CLI::App app;
  app.allow_extras();  // files and unknown options, which are told apart below
  for (const Option& spec : command.options) declare(app, spec);
  try {
    app.parse(std::vector<std::string>(words.rbegin(), words.rend()));
  } catch (const CLI::CallForHelp&) {
    return std::nullopt;
  } catch (const CLI::Error& error) {
    refuse(command, error.what());
  }

  Arguments arguments;
  bool only_files = false;
  for (const std::string& word : app.remaining()) {
    if (word == "--" && !std::exchange(only_files, true)) continue;
    if (!only_files && word.size() > 1 && word[0] == '-') refuse_option(command, word);
    if (command.files.empty()) refuse(command, command.name + " does not take " + excerpt(word));
    arguments.files.push_back(word);
  }
  for (const Option& spec : command.options) {
    const std::vector<std::string>& values = app.get_option("--" + spec.name)->results();
    for (const std::string& value : values)
      arguments.options.emplace(spec.name, spec.value.empty() ? "" : value);
  }
  return arguments;
}

}  // namespace polybatch::cli
