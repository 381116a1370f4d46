// Measures the constants of host/engine/crossover.cpp: how many calls of the faster library take as long as
// one pass of a kernel over a full vector. The kernel wins for batches larger than that.
#include <fmt/core.h>

#include <chrono>
#include <cstdio>

#include "bench/problems.hpp"

namespace polybatch::bench {
namespace {

/// The best of a few runs, in seconds per item.
double seconds_each(const std::function<std::size_t()>& run) {
  double best = 1e9, total = 0;
  for (int round = 0; round < 20 && total < 0.005; ++round) {
    const auto start = std::chrono::steady_clock::now();
    const auto items = static_cast<double>(run());
    const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    best = std::min(best, seconds / items);
    total += seconds;
  }
  return best;
}

double pass_cost(Task task, Field field, int degree, std::size_t lanes, const DeviceChoice& choice) {
  Problems problems(task, field, degree, lanes, choice);
  // The time of an irreducibility test varies widely with the polynomial, so it needs a larger sample.
  const std::size_t sample = std::min<std::size_t>(lanes, task == Task::irreducible ? 128 : 2);
  double library = 1e9;
  for (const std::string& name : libraries_for(field))
    library = std::min(library, seconds_each(problems.checked_library(name, sample).run));
  return seconds_each([&] { return problems.solve(); }) * static_cast<double>(lanes) / library;
}

}  // namespace
}  // namespace polybatch::bench

int main(int argc, char** argv) try {
  using namespace polybatch;
  using bench::Task;
  if (argc < 3) throw std::runtime_error("usage: bench_crossover ISA PRIME...");
  DeviceChoice choice = parse_device_choice("cpu", argv[1]);
  choice.force_kernels = true;
  for (int i = 2; i < argc; ++i) {
    const Field field(std::stoull(argv[i]));
    int lanes = 1;
    for (const kernels::CpuPath& path : kernels::cpu_paths())
      if (path.name == choice.isa && path.kernels != nullptr) lanes = path.kernels->lanes(field.p());
    const std::tuple<const char*, Task, int> tasks[] = {{"gcd", Task::gcd, 4000},
                                                        {"xgcd", Task::xgcd, 4000},
                                                        {"mulmod", Task::mulmod, 1000},
                                                        {"powmod", Task::powmod, 250},
                                                        {"irreducible", Task::irreducible, 128}};
    for (const auto& [name, task, top] : tasks) {
      fmt::print("p={} lanes={} {:12}", field.p(), lanes, name);
      for (int degree = top * (field.binary() ? 2 : 1) * (field.binary() && top < 1000 ? 4 : 1); degree >= 2;
           degree /= 4)
        fmt::print("  n={}: {:.2f}", degree, bench::pass_cost(task, field, degree, lanes, choice));
      fmt::print("\n");
    }
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
