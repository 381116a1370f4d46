// `run`: checks every job of a file, runs them in order, and sums up.
#include <fmt/format.h>

#include <set>

#include "cli/jobs/job_file.hpp"
#include "cli/options.hpp"
#include "cli/progress.hpp"
#include "cli/run.hpp"
#include "host/io/input.hpp"
#include "host/pipeline/stopwatch.hpp"

namespace polybatch::cli {
namespace {

// `written` holds the outputs of the earlier jobs, which later ones may read.
void check(const Job& job, std::set<std::string>& written) {
  const Arguments& arguments = job.arguments;
  read_output(arguments, read_field(arguments));
  read_notation(arguments), read_device(arguments), read_threads(arguments), read_verify(arguments);
  if (job.command->check) job.command->check(arguments);
  std::vector<std::string> inputs = arguments.files;
  if (arguments.has("factors")) inputs.push_back(arguments.text("factors"));
  for (const std::string& path : inputs)
    if (!written.contains(resolved_path(path))) require_readable(path);
  if (!arguments.has("output")) return;
  const std::string output = resolved_path(arguments.text("output"));
  if (output.empty()) throw InputError("the folder of " + arguments.text("output") + " does not exist");
  written.insert(output);
}

int run_jobs(const Arguments& arguments) {
  if (arguments.files.size() != 1) throw InputError("run takes one job file, as in: polybatch run jobs.toml");
  const std::vector<Command> commands = all_commands();
  std::vector<Job> jobs = read_job_file(arguments.files[0], commands);
  std::set<std::string> written;
  int status = 0;
  for (const Job& job : jobs)
    status = std::max(status, guarded([&] { return check(job, written), 0; }, job.place));
  if (status != 0 || arguments.has("check")) return status;

  std::string summary;
  std::size_t done = 0;
  bool stopped = false;
  for (Job& job : jobs) {
    std::string outcome = "not run";
    if (!stopped) {
      for (const char* flag : {"quiet", "stats"})
        if (arguments.has(flag)) job.arguments.options[flag] = {""};
      const Stopwatch watch;
      bool finished = false;  // as a job does that keeps going past bad records
      const int code = guarded(
          [&] {
            const int returned = job.command->run(job.arguments);
            return finished = true, returned;
          },
          job.place);
      outcome = fmt::format("{} in {:.2f} s", code == 0 ? "done" : fmt::format("failed with status {}", code),
                            watch.seconds());
      done += code == 0 ? 1 : 0;
      status = std::max(status, code);
      stopped = !finished && !arguments.has("keep-going");
    }
    summary += fmt::format("\n  {}{} to {}: {}", job.place, job.command->name,
                           job.arguments.text("output", "standard output"), outcome);
  }
  tell(fmt::format("{} of {} jobs done{}", done, jobs.size(), summary));
  return status;
}

}  // namespace

Command jobs_command() {
  return {
      .name = "run",
      .summary = "Run the jobs of a TOML file in order",
      .examples = {"polybatch run examples/jobs/gcds.toml", "polybatch run --check examples/jobs/lfsr.toml"},
      .files = "JOBS.toml",
      .options = OptionSpecs{{"check", 0, "", "Check the file, and run nothing"},
                             {"keep-going", 0, "", "Go on to the next job after one has failed"}} +
                 report_options(),
      .run = run_jobs};
}

}  // namespace polybatch::cli
