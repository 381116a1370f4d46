// Job files: [[job]] tables in TOML, whose keys are `command`, `input` and the command's long options.
#pragma once
#include "polybatch/commands.hpp"

namespace polybatch::cli {

struct Job {
  const Command* command;
  Arguments arguments;  // with paths that no longer depend on the job file's place
  std::string place;    // "jobs.toml:12: ", to go before a message
};

/// Reads the file and checks its keys and their types. Throws an InputError that names the line.
std::vector<Job> read_job_file(const std::string& path, const std::vector<Command>& commands);

}  // namespace polybatch::cli
