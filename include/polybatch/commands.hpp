// The commands of the program as functions. They stream from files to files in bounded memory, and take the
// long options of the command line.
//
//     command_named("gcd").run({.options = {{"prime", "7"}, {"output", "gcds.txt"}}, .files =
//     {"pairs.txt"}});
#pragma once
#include <optional>

#include "polybatch/error.hpp"
#include "polybatch/options.hpp"

namespace polybatch {

struct Arguments {
  Options options = {};
  std::vector<std::string> files = {};  ///< "-" is standard input, and so is neither a file nor an `expr`.

  // The callbacks are optional. They are called one at a time, but from any thread.
  /// Told of what the user should know, such as a title that was skipped.
  std::function<void(const std::string&)> on_note = {};
  /// Told of each fault that the command goes on after, such as a bad record under `keep-going`.
  std::function<void(const std::string&)> on_error = {};
  /// Called many times a second. If it returns false, the command throws Cancelled.
  std::function<bool(const Progress&)> on_progress = {};
  /// Called before results are written, so that a progress bar on the same terminal can make way.
  std::function<void()> on_output = {};

  bool has(const std::string& name) const { return options.contains(name); }
  /// The last value of an option.
  std::string text(const std::string& name, const std::string& otherwise = {}) const {
    return has(name) ? std::prev(options.upper_bound(name))->second : otherwise;
  }
};

/// What a command has done.
struct Summary {
  Progress progress = {};
  std::uint64_t bad = 0;  ///< The records that `keep-going` passed over.
  std::string device = {};
  unsigned threads = 1;
  std::optional<std::uint64_t> verified = {};  ///< Empty for a command that has nothing to verify.
  std::vector<std::string> remarks = {};       ///< How each input was read, for instance.
};

struct Command {
  std::string name;
  std::string summary;
  std::vector<std::string> examples = {};  ///< Whole command lines.
  std::string files = {};                  ///< What --help calls its files; empty if it takes none.
  std::vector<Option> options = {};
  /// Results go to the file of the option `output`, or to standard output. Throws as error.hpp says.
  std::function<Summary(const Arguments&)> run = {};
  /// Throws InputError for arguments that `run` would refuse, and touches no file.
  std::function<void(const Arguments&)> check = {};
};

/// In the order of --help.
const std::vector<Command>& commands();
/// Throws an InputError that names the nearest.
const Command& command_named(std::string_view name, const std::vector<Command>& among = commands());

std::string version();

}  // namespace polybatch
