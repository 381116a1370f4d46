// Registers every row with Google Benchmark, and ends with the table of ratios. POLYBATCH_ISA in the
// environment forces an instruction set.
#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include <cstdlib>
#include <map>

#include "bench/comparison.hpp"

namespace polybatch::bench {
namespace {

/// Keeps the contenders of one row at a time, since their inputs are large.
class Stage {
 public:
  void time(benchmark::State& state, const Row& row, const std::string& name) {
    const bool gpu = name == "cuda";
    if (gpu && !gpus_.problem.empty()) return state.SkipWithError(gpus_.problem.c_str());
    try {
      if (prepared_ != row.name || gpu != gpu_) {
        const char* isa = std::getenv("POLYBATCH_ISA");
        prepared_.clear();
        contenders_ = row.prepare(parse_device_choice(gpu ? "cuda" : "cpu", isa != nullptr ? isa : ""));
        prepared_ = row.name;
        gpu_ = gpu;
      }
      for (const Contender& contender : contenders_) {
        if (contender.name != (gpu ? "polybatch" : name)) continue;
        std::size_t items = 0;
        while (state.KeepRunning()) items += contender.run();
        state.SetItemsProcessed(static_cast<std::int64_t>(items));
      }
    } catch (const std::exception& error) {
      failed_ = true;
      state.SkipWithError(error.what());
    }
  }

  bool failed() const { return failed_; }

 private:
  kernels::GpuList gpus_ = list_devices().gpus;
  std::string prepared_;
  bool gpu_ = false, failed_ = false;
  std::vector<Contender> contenders_;
};

/// Remembers the best rate of each benchmark, which is the least disturbed one.
class Rates : public benchmark::ConsoleReporter {
 public:
  Rates() : ConsoleReporter(OO_None) {}

  void ReportRuns(const std::vector<Run>& runs) override {
    ConsoleReporter::ReportRuns(runs);
    for (const Run& run : runs) {
      const auto rate = run.counters.find("items_per_second");
      double& best = best_[run.run_name.function_name];
      if (rate != run.counters.end() && run.run_type == Run::RT_Iteration)
        best = std::max(best, rate->second.value);
    }
  }

  double of(const Row& row, const std::string& contender) { return best_[row.name + "/" + contender]; }

 private:
  std::map<std::string, double> best_;
};

void print_table(const std::vector<Row>& rows, Rates& rates) {
  fmt::print(
      "| work | polybatch, ns | library, ns | library | ratio | target | gain of a second thread "
      "|\n|---|--:|--:|---|--:|--:|--:|\n");
  for (const Row& row : rows) {
    std::string best = row.libraries.front();
    for (const std::string& name : row.libraries)
      if (rates.of(row, name) > rates.of(row, best)) best = name;
    for (const bool gpu : {false, true}) {
      const double ours = rates.of(row, gpu ? "cuda" : "polybatch"), theirs = rates.of(row, best);
      if (ours == 0 || theirs == 0) continue;
      std::string target = !gpu && row.target > 0 ? fmt::format("{}", row.target) : "";
      if (!gpu && ours < row.target * theirs) target += " (missed)";
      const double two = gpu ? 0 : rates.of(row, "two-threads");
      fmt::print("| {}{} | {:.1f} | {:.0f} | {} | {:.1f} | {} | {} |\n", row.name, gpu ? " on the GPU" : "",
                 1e9 / ours, 1e9 / theirs, best, ours / theirs, target,
                 two > 0 ? fmt::format("{:.2f}", two / ours) : "");
    }
  }
}

}  // namespace
}  // namespace polybatch::bench

int main(int argc, char** argv) try {
  using namespace polybatch::bench;
  std::vector<Row> rows = batch_rows();
  for (const Row& row : process_rows()) rows.push_back(row);
  Stage stage;
  for (const Row& row : rows) {
    std::vector<std::string> names = row.libraries;
    names.insert(names.begin(), "polybatch");
    if (row.threaded) names.emplace_back("two-threads");
    names.emplace_back("cuda");
    for (const std::string& name : names) {
      const auto time = [&stage, &row, name](benchmark::State& state) { stage.time(state, row, name); };
      benchmark::RegisterBenchmark((row.name + "/" + name).c_str(), time)
          ->UseRealTime()
          ->Unit(benchmark::kMicrosecond);
    }
  }
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  Rates rates;
  rates.SetOutputStream(&rates.GetErrorStream());  // standard output is for the table
  benchmark::RunSpecifiedBenchmarks(&rates);
  print_table(rows, rates);
  return stage.failed() ? 1 : 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
