// Registers every comparison with Google Benchmark, and ends with the table of ratios. scripts/bench lists
// what it reads from the environment.
#include <benchmark/benchmark.h>

#include <cstdio>
#include <cstdlib>

#include "bench/ratio_table.hpp"
#include "bench/targets.hpp"
#include "host/io/output.hpp"

namespace polybatch::bench {
namespace {

constexpr double kSecondsPerMatch = 1.2;

std::string environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

std::vector<Line> measure(const Comparison& comparison, const Setting& setting) {
  const Match match = comparison.prepare(setting.choice);
  const Match other =
      setting.other_isa.empty() ? Match() : comparison.prepare(parse_device_choice("cpu", setting.other_isa));
  std::vector<Run> runs;
  const auto enrol = [&runs](const Run& run) {
    if (run) runs.push_back(run);
  };
  for (const Contender& library : match.libraries) enrol(library.run);
  for (std::size_t i = 0; i < match.entries.size(); ++i) {
    enrol(match.entries[i].run);
    enrol(match.entries[i].on_two_threads);
    if (!other.entries.empty()) enrol(other.entries[i].run);
  }

  const std::vector<double> seconds = diagnostics::seconds_each(runs, kSecondsPerMatch);
  auto next = seconds.begin() + std::ssize(match.libraries);
  const auto faster = std::min_element(seconds.begin(), next);
  std::vector<Line> lines;
  lines.reserve(match.entries.size());
  for (const Entry& entry : match.entries)
    lines.push_back({comparison.section, entry.name, match.libraries[faster - seconds.begin()].name, *faster,
                     *next++, entry.on_two_threads ? *next++ : 0, other.entries.empty() ? 0 : *next++});
  return lines;
}

class Session {
 public:
  void add(const std::vector<Comparison>& comparisons) {
    for (const Comparison& comparison : comparisons) {
      const auto run = [this, comparison](benchmark::State& state) { time(state, comparison); };
      benchmark::RegisterBenchmark(comparison.name.c_str(), run)->UseManualTime()->Iterations(1);
    }
  }

  /// Returns the exit status.
  int report() const {
    std::fputs(as_markdown(lines_, setting_).c_str(), stdout);
    for (const Line& line : lines_)
      if (const double target = target_of(line.name); line.ratio() < target)
        std::fprintf(stderr, "%s: %.1f is below the target of %g\n", line.name.c_str(), line.ratio(), target);
    if (failed_) return 1;
    if (const std::string path = environment("POLYBATCH_CHART"); !path.empty()) {
      Output chart(path);
      chart.write(as_chart(lines_, setting_));
      chart.commit();
    }
    return 0;
  }

 private:
  void time(benchmark::State& state, const Comparison& comparison) try {
    while (state.KeepRunning()) {
      const std::vector<Line> lines = measure(comparison, setting_);
      state.SetIterationTime(lines.front().seconds);
      state.counters["ratio"] = lines.front().ratio();
      lines_.insert(lines_.end(), lines.begin(), lines.end());
    }
  } catch (const std::exception& error) {
    failed_ = true;
    state.SkipWithError(error.what());
  }

  Setting setting_{parse_device_choice("cpu", environment("POLYBATCH_ISA")),
                   environment("POLYBATCH_OTHER_ISA"), environment("POLYBATCH_REVISION")};
  std::vector<Line> lines_;
  bool failed_ = false;
};

}  // namespace
}  // namespace polybatch::bench

int main(int argc, char** argv) try {
  using namespace polybatch::bench;
  Session session;
  session.add(batch_comparisons());
  session.add(long_comparisons());
  session.add(process_comparisons());
  register_gpu_rows();
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  benchmark::ConsoleReporter progress(benchmark::ConsoleReporter::OO_None);
  progress.SetOutputStream(&progress.GetErrorStream());  // standard output is for the table
  benchmark::RunSpecifiedBenchmarks(&progress);
  return session.report();
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
