#include "cli/jobs.hpp"

#include <fmt/format.h>

#include <set>

#include "cli/job_file.hpp"
#include "cli/progress.hpp"
#include "cli/run.hpp"
#include "host/io/input.hpp"
#include "host/pipeline/stopwatch.hpp"

namespace polybatch::cli {
namespace {

// `written` holds the outputs of the earlier jobs, which later ones may read.
void check(const Job& job, std::set<std::string>& written) {
  const Arguments& arguments = job.arguments;
  job.command->check(arguments);
  std::vector<std::string> inputs = arguments.files;
  if (arguments.has("factors")) inputs.push_back(arguments.text("factors"));
  for (const std::string& path : inputs)
    if (!written.contains(resolved_path(path))) require_readable(path);
  if (!arguments.has("output")) return;
  const std::string output = resolved_path(arguments.text("output"));
  if (output.empty()) throw InputError("the folder of " + arguments.text("output") + " does not exist");
  written.insert(output);
}

}  // namespace

int run_jobs(const Arguments& arguments, const std::vector<Command>& commands) {
  if (arguments.files.size() != 1) throw InputError("run takes one job file, as in: polybatch run jobs.toml");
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
        if (arguments.has(flag)) job.arguments.options.emplace(flag, "");
      const Stopwatch watch;
      bool finished = false;  // as a job does that keeps going past bad records
      const int code = guarded(
          [&] {
            const int returned = run_with_progress(*job.command, job.arguments);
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

Command jobs_command() {
  return {
      .name = "run",
      .summary = "Run the jobs of a TOML file in order",
      .examples = {"polybatch run examples/jobs/gcds.toml", "polybatch run --check examples/jobs/lfsr.toml"},
      .files = "JOBS.toml",
      .options = {{"check", 0, "", "Check the file, and run nothing"},
                  {"keep-going", 0, "", "Go on to the next job after one has failed"},
                  {"stats", 0, "", "Print the summary of each job on standard error"},
                  {"quiet", 'q', "", "Show no progress bar"}}};
}

}  // namespace polybatch::cli
