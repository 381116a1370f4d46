// The rows that the table of operations asks for: batches in memory, on one thread.
#include <fmt/format.h>

#include "bench/contest.hpp"
#include "host/diagnostics/figures.hpp"

namespace polybatch::bench {

std::vector<Comparison> batch_comparisons() {
  std::vector<Comparison> all;
  for (const diagnostics::Subject& subject : diagnostics::subjects()) {
    if (subject.searches()) continue;
    for (const Benchmark& row : subject.coverage.benchmarks) {
      const diagnostics::Case what{&subject, Field(row.p), row.degree};
      const std::string name =
          fmt::format("{} p={} n={}", subject.name, diagnostics::field_name(what.field), row.degree);
      const auto prepare = [what, name, &row](const DeviceChoice& choice) {
        const auto contest = std::make_shared<Contest>(what, row.records, choice);
        return Match{{{name, [contest] { return contest->solve(); }}}, contest->libraries()};
      };
      all.push_back({row.p == 2 ? Section::binary : Section::odd, name, prepare});
    }
  }
  return all;
}

}  // namespace polybatch::bench
