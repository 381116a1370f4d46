// Registers every row with Google Benchmark, and ends with the table of ratios. In
// the environment, POLYBATCH_ISA forces an instruction set, and POLYBATCH_OTHER_ISA times a second beside it.
#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <cstdlib>
#include <map>

#include "bench/comparison.hpp"

namespace polybatch::bench {
namespace {

constexpr double kSecondsPerRow = 1.5;

std::string environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

/// Seconds per item, by contender.
std::map<std::string, double> measure(const Row& row) {
  std::vector<Contender> contenders = row.prepare(parse_device_choice("cpu", environment("POLYBATCH_ISA")));
  if (const std::string other = environment("POLYBATCH_OTHER_ISA"); !other.empty())
    contenders.push_back({"other", row.prepare(parse_device_choice("cpu", other)).front().run});
  std::vector<Run> runs;
  runs.reserve(contenders.size());
  for (const Contender& contender : contenders) runs.push_back(contender.run);
  const std::vector<double> seconds = seconds_each(runs, kSecondsPerRow);
  std::map<std::string, double> named;
  for (std::size_t i = 0; i < seconds.size(); ++i) named[contenders[i].name] = seconds[i];
  return named;
}

class Table {
 public:
  void time(benchmark::State& state, const Row& row) try {
    while (state.KeepRunning()) {
      const std::map<std::string, double> seconds = measure(row);
      state.SetIterationTime(seconds.at("polybatch"));
      state.counters["ratio"] = add_line(row, seconds);
    }
  } catch (const std::exception& error) {
    failed_ = true;
    state.SkipWithError(error.what());
  }

  const std::string& text() const { return text_; }
  bool failed() const { return failed_; }

 private:
  /// Returns the ratio.
  double add_line(const Row& row, const std::map<std::string, double>& seconds) {
    std::string best;
    for (const char* name : {"ntl", "flint"})
      if (seconds.contains(name) && (best.empty() || seconds.at(name) < seconds.at(best))) best = name;
    const double ours = seconds.at("polybatch"), ratio = seconds.at(best) / ours;
    const auto rate_of = [&](const char* name) {
      return seconds.contains(name) ? fmt::format("{:.2f}", ours / seconds.at(name)) : "";
    };
    const std::string target =
        row.target == 0 ? "" : fmt::format("{}{}", row.target, ratio < row.target ? " (missed)" : "");
    text_ +=
        fmt::format("| {} | {:.1f} | {:.0f} | {} | {:.1f} | {} | {} | {} |\n", row.name, 1e9 * ours,
                    1e9 * seconds.at(best), best, ratio, target, rate_of("other"), rate_of("two-threads"));
    return ratio;
  }

  std::string text_ = fmt::format(
      "| work | polybatch, ns | library, ns | library | ratio | target | {} | two threads |\n"
      "|---|--:|--:|---|--:|--:|--:|--:|\n",
      environment("POLYBATCH_OTHER_ISA"));
  bool failed_ = false;
};

}  // namespace
}  // namespace polybatch::bench

int main(int argc, char** argv) try {
  using namespace polybatch::bench;
  std::vector<Row> rows = batch_rows();
  for (const Row& row : process_rows()) rows.push_back(row);
  Table table;
  for (const Row& row : rows) {
    const auto time = [&table, &row](benchmark::State& state) { table.time(state, row); };
    benchmark::RegisterBenchmark(row.name.c_str(), time)->UseManualTime()->Iterations(1);
  }
  register_gpu_rows();
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  benchmark::ConsoleReporter progress(benchmark::ConsoleReporter::OO_None);
  progress.SetOutputStream(&progress.GetErrorStream());  // standard output is for the table
  benchmark::RunSpecifiedBenchmarks(&progress);
  fmt::print("{}", table.text());
  return table.failed() ? 1 : 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
