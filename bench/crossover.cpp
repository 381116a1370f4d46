// The choice between the kernels and the libraries, by operation and degree.
//   bench_crossover pass ISA PRIME...   how many calls of the faster library take as long as one kernel pass
//                                       over a full vector: the constants of host/engine/crossover.cpp
//   bench_crossover N ISA PRIME...      the engine's own time on batches of N, over the faster library's
#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <cstdio>

#include "bench/problems.hpp"

namespace polybatch::bench {
namespace {

struct Operation {
  const char* name;
  Task task;
  int top_binary, top_odd;  // the largest degrees tried
};

constexpr Operation kOperations[] = {{"gcd", Task::gcd, 8000, 4000},
                                     {"xgcd", Task::xgcd, 8000, 4000},
                                     {"mulmod", Task::mulmod, 8000, 1000},
                                     {"powmod", Task::powmod, 2000, 250},
                                     {"irreducible", Task::irreducible, 2000, 120}};

using Run = std::function<std::size_t()>;

/// Seconds per item of each, at its best. They take turns, so that a busy spell of the machine hits all
/// alike.
std::vector<double> seconds_each(const std::vector<Run>& runs) {
  std::vector<double> best(runs.size(), 1e9);
  double total = 0;
  for (int round = 0; round < 3 || (round < 50 && total < 0.03); ++round) {
    for (std::size_t i = 0; i < runs.size(); ++i) {
      // A short run is repeated, or reading the clock would be much of it.
      const int times = best[i] < 5e-6 ? 32 : 1;
      std::size_t items = 0;
      const auto start = std::chrono::steady_clock::now();
      for (int k = 0; k < times; ++k) items += runs[i]();
      const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
      best[i] = std::min(best[i], seconds / static_cast<double>(items));
      total += seconds;
    }
  }
  return best;
}

/// The engine's time for a record of a batch over the faster library's, and that library's name.
std::pair<double, std::string> relative_time(Task task, Field field, int degree, std::size_t count,
                                             const DeviceChoice& choice) {
  // The time of an irreducibility test varies widely with the polynomial, so it needs a larger sample.
  const std::size_t wanted = task == Task::irreducible ? 16 : 1, sample = std::min(count, 4 * wanted);
  const std::vector<std::string> names = libraries_for(field);
  std::vector<double> sums(names.size() + 1);
  for (Word seed = 0; seed * count < wanted; ++seed) {
    Problems problems(task, field, degree, count, choice, seed);
    std::vector<Run> runs;
    runs.reserve(sums.size());
    for (const std::string& name : names) runs.push_back(problems.checked_library(name, sample).run);
    runs.emplace_back([&] { return problems.solve(); });
    std::ranges::transform(sums, seconds_each(runs), sums.begin(), std::plus());
  }
  const auto faster = std::min_element(sums.begin(), sums.end() - 1);
  return {sums.back() / *faster, names[faster - sums.begin()]};
}

void report(const std::string& mode, const std::string& isa, Field field) {
  DeviceChoice choice = parse_device_choice("cpu", isa);
  choice.force_kernels = mode == "pass";
  std::size_t count = choice.force_kernels ? 1 : std::stoull(mode);
  for (const kernels::CpuPath& path : kernels::cpu_paths())
    if (choice.force_kernels && path.name == isa && path.kernels != nullptr)
      count = path.kernels->lanes(field.p());
  for (const Operation& operation : kOperations) {
    fmt::print("p={} records={} {:12}", field.p(), count, operation.name);
    for (int degree = field.binary() ? operation.top_binary : operation.top_odd; degree >= 2; degree /= 4) {
      const auto [ratio, library] = relative_time(operation.task, field, degree, count, choice);
      fmt::print("  n={}: {:.2f} {}", degree,
                 choice.force_kernels ? ratio * static_cast<double>(count) : ratio, library);
    }
    fmt::print("\n");
  }
}

}  // namespace
}  // namespace polybatch::bench

int main(int argc, char** argv) try {
  if (argc < 4) throw std::runtime_error("usage: bench_crossover pass|N ISA PRIME...");
  for (int i = 3; i < argc; ++i)
    polybatch::bench::report(argv[1], argv[2], polybatch::Field(std::stoull(argv[i])));
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
