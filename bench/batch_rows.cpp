// The rows that the table of operations asks for: batches in memory, on one thread.
#include <fmt/format.h>

#include "bench/contest.hpp"

namespace polybatch::bench {

std::vector<Row> batch_rows() {
  std::vector<Row> rows;
  for (const diagnostics::Subject& subject : diagnostics::subjects()) {
    if (subject.searches()) continue;
    for (const Benchmark& row : subject.coverage.benchmarks) {
      const auto prepare = [&](const DeviceChoice& choice) {
        const auto contest = std::make_shared<Contest>(diagnostics::Case{&subject, Field(row.p), row.degree},
                                                       row.records, choice);
        std::vector<Contender> contenders = contest->libraries();
        contenders.insert(contenders.begin(), {"polybatch", [contest] { return contest->solve(); }});
        return contenders;
      };
      rows.push_back({fmt::format("{} p={} n={}", subject.name, row.p, row.degree), row.target, prepare});
    }
  }
  return rows;
}

}  // namespace polybatch::bench
