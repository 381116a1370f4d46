// Registers every row with Google Benchmark, and ends with the table of ratios. In
// the environment, POLYBATCH_ISA forces an instruction set, and POLYBATCH_OTHER_ISA times a second beside it.
// POLYBATCH_CHART names a file for the README's chart.
#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <cstdlib>
#include <map>

#include "bench/comparison.hpp"
#include "host/diagnostics/report.hpp"
#include "host/io/output.hpp"

namespace polybatch::bench {
namespace {

constexpr double kSecondsPerRow = 1.5;

/// The rows of the chart, and their captions.
constexpr std::pair<const char*, const char*> kHeadlines[] = {
    {"search, all of n=32, unordered", "All primitives of degree 32, any order"},
    {"search, all of n=32, ascending", "All primitives of degree 32, ascending"},
    {"search, a window of n=64", "Primitives of degree 64, ascending"},
    {"gcd p=2 n=63", "gcd over GF(2), degree 63"},
    {"xgcd p=2 n=63", "Extended gcd over GF(2), degree 63"},
    {"irreducible p=2 n=63", "Irreducibility over GF(2), degree 63"},
    {"gcd p=65521 n=64", "gcd mod 65521, degree 64"},
    {"gcd p=2 n=1023", "gcd over GF(2), degree 1023"},
    {"gcd p=2147483647 n=64", "gcd mod 2^31-1, degree 64"},
    {"gcd p=2305843009213693951 n=64", "gcd mod 2^61-1, degree 64"}};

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
  const std::vector<double> seconds = diagnostics::seconds_each(runs, kSecondsPerRow);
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
  std::string chart() const {
    const DeviceChoice choice = parse_device_choice("cpu", environment("POLYBATCH_ISA"));
    diagnostics::Report report{
        "polybatch", list_devices().processor, {diagnostics::targets_of(choice).front()}};
    for (const auto& [name, caption] : kHeadlines)
      if (measured_.contains(name)) report.measurements.emplace_back(measured_.at(name)).caption = caption;
    return as_svg(report);
  }
  bool failed() const { return failed_; }

 private:
  /// Returns the ratio.
  double add_line(const Row& row, const std::map<std::string, double>& seconds) {
    std::string best;
    for (const char* name : {"ntl", "flint", "twin"})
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
    measured_[row.name] = {{}, seconds.at(best), {{ours}}};
    return ratio;
  }

  std::string text_ = fmt::format(
      "| work | polybatch, ns | library, ns | library | ratio | target | {} | two threads |\n"
      "|---|--:|--:|---|--:|--:|--:|--:|\n",
      environment("POLYBATCH_OTHER_ISA"));
  std::map<std::string, diagnostics::Measurement> measured_;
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
  if (const std::string path = environment("POLYBATCH_CHART"); !path.empty()) {
    polybatch::Output chart(path);
    chart.write(table.chart());
    chart.commit();
  }
  return table.failed() ? 1 : 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
