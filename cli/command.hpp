// A command describes its options as data, from which come the parser, --help, job files and the man page.
#pragma once
#include <functional>
#include <map>
#include <string>
#include <vector>

namespace polybatch::cli {

struct OptionSpec {
  std::string name;   // the long name without dashes, which is also its key in a job file
  char letter = 0;    // the short name, if any
  std::string value;  // what --help calls its value; empty for a flag; "FILE" for a path
  std::string help;
  bool repeats = false;
};

/// What the user gave. A flag has one empty value.
struct Arguments {
  std::map<std::string, std::vector<std::string>> options;
  std::vector<std::string> files;

  bool has(const std::string& name) const { return options.contains(name); }
  std::string text(const std::string& name, const std::string& otherwise = {}) const {
    return has(name) ? options.at(name).back() : otherwise;
  }
};

struct Command {
  std::string name;
  std::string summary;
  std::vector<std::string> examples;  // whole command lines
  std::string files;                  // what --help calls its positional arguments; empty if it takes none
  std::vector<OptionSpec> options;
  /// Returns the exit status, or throws a polybatch::Error.
  std::function<int(const Arguments&)> run;
  /// Optional. Throws InputError for arguments that `run` would refuse, without doing anything, so that a
  /// job file is checked before its first job starts.
  std::function<void(const Arguments&)> check;
};

std::vector<Command> batch_commands();
std::vector<Command> algebra_commands();
std::vector<Command> search_commands();
std::vector<Command> device_commands();
Command generate_command();
Command jobs_command();

/// Every command, in the order of --help.
std::vector<Command> all_commands();

}  // namespace polybatch::cli
