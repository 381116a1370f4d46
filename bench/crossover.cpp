// The choice between the kernels and the libraries, by operation and degree.
//   bench_crossover pass|N ISA PRIME,... [OPERATION,... [DEGREE,...]]
// With `pass`: how many calls of the faster library take as long as one kernel pass over a full vector, which
// gives the constants of kernels/routing.hpp. With N: the engine's own time on batches of N records,
// over the faster library's.
#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <sstream>

#include "bench/contest.hpp"
#include "host/diagnostics/timing.hpp"

namespace polybatch::bench {
namespace {

struct Range {
  const char* name;
  int top_binary, top_odd;  // the largest degrees tried by default
};

constexpr Range kRanges[] = {{"gcd", 8000, 4000},
                             {"xgcd", 8000, 4000},
                             {"mulmod", 8000, 1000},
                             {"powmod", 2000, 250},
                             {"irreducible", 2000, 120}};

/// The engine's time for a record of a batch over the faster library's, and that library's name.
std::pair<double, std::string> relative_time(std::string_view name, Field field, int degree,
                                             std::size_t count, const DeviceChoice& choice) {
  // The time of an irreducibility test varies widely with the polynomial, so it needs a larger sample.
  const std::size_t wanted = name == "irreducible" ? 16 : 1, sample = std::min(count, 4 * wanted);
  std::vector<std::string> names;
  std::vector<double> sums;
  for (Word seed = 0; seed * count < wanted; ++seed) {
    Contest contest({&diagnostics::subject_named(name), field, degree}, count, choice, seed);
    std::vector<Run> runs{[&] { return contest.solve(); }};
    names.clear();
    for (const Contender& library : contest.libraries(sample)) {
      names.push_back(library.name);
      runs.push_back(library.run);
    }
    sums.resize(runs.size());
    std::ranges::transform(sums, diagnostics::seconds_each(runs, 0.1 / static_cast<double>(wanted)),
                           sums.begin(), std::plus());
  }
  const auto faster = std::min_element(sums.begin() + 1, sums.end());
  return {sums.front() / *faster, names[faster - sums.begin() - 1]};
}

std::vector<Word> numbers(const std::string& list) {
  std::vector<Word> all;
  std::istringstream stream(list);
  for (std::string item; std::getline(stream, item, ',');) all.push_back(std::stoull(item));
  return all;
}

void report(const std::vector<std::string>& arguments, Field field) {
  const std::string &mode = arguments[1], &isa = arguments[2], &names = arguments[4];
  DeviceChoice choice = parse_device_choice("cpu", isa);
  choice.force_kernels = mode == "pass";
  std::size_t count = choice.force_kernels ? 1 : std::stoull(mode);
  for (const kernels::CpuPath& path : kernels::cpu_paths())
    if (choice.force_kernels && path.name == isa && path.kernels != nullptr)
      count = path.kernels->lanes(field.p());
  for (const Range& operation : kRanges) {
    if (!names.empty() && ("," + names + ",").find(fmt::format(",{},", operation.name)) == std::string::npos)
      continue;
    std::vector<Word> degrees = numbers(arguments[5]);
    for (int n = field.binary() ? operation.top_binary : operation.top_odd; arguments[5].empty() && n >= 2;
         n /= 4)
      degrees.push_back(n);
    fmt::print("p={} records={} {:12}", field.p(), count, operation.name);
    for (const Word degree : degrees) {
      const auto [ratio, library] =
          relative_time(operation.name, field, static_cast<int>(degree), count, choice);
      fmt::print("  n={}: {:.2f} {}", degree,
                 choice.force_kernels ? ratio * static_cast<double>(count) : ratio, library);
    }
    fmt::print("\n");
  }
}

}  // namespace
}  // namespace polybatch::bench

int main(int argc, char** argv) try {
  if (argc < 4)
    throw std::runtime_error("usage: bench_crossover pass|N ISA PRIME,... [OPERATION,... [DEGREE,...]]");
  std::vector<std::string> arguments(argv, argv + argc);
  arguments.resize(6);
  for (const polybatch::Word p : polybatch::bench::numbers(arguments[3]))
    polybatch::bench::report(arguments, polybatch::Field(p));
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
