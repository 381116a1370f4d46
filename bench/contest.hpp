// Seeded records of one operation, which polybatch and the libraries can each solve.
#pragma once
#include <stdexcept>

#include "bench/baselines.hpp"
#include "bench/comparison.hpp"
#include "host/diagnostics/problems.hpp"

namespace polybatch::bench {

class Contest {
 public:
  Contest(const diagnostics::Case& what, std::size_t count, const DeviceChoice& choice, Word seed = 0)
      : case_(what),
        groups_(what.field),
        devices_(choice),
        environment_({what.field, groups_}, devices_),
        problems_(what, groups_, seed) {
    problems_.pose(count);
    solve();
  }

  const diagnostics::Problems& problems() const { return problems_; }
  /// Returns the number of records.
  std::size_t solve() { return problems_.solve(environment_); }

  /// Each library on the first records: at most so many, and as many as it solves in a tenth of a second.
  /// Throws unless its answers are polybatch's. Without a baseline, the operation's own twin stands in.
  std::vector<Contender> libraries(std::size_t most = SIZE_MAX) {
    most = std::min(most, problems_.posed());
    const std::optional<Call> call = call_named(case_.subject->name);
    if (!call) return {checked("twin", twin(), most)};
    const GroupOrder group = call == Call::order ? groups_.of_degree(case_.degree) : GroupOrder();
    std::vector<Contender> all;
    for (const std::string& name : libraries_for(case_.field)) {
      const auto baseline = name == "ntl" ? ntl_baseline : flint_baseline;
      all.push_back(checked(name, baseline(*call, case_.field, problems_.inputs(), most, group), most));
    }
    return all;
  }

 private:
  static Poly last_value(const Results& results, std::size_t record) {
    const std::size_t count = results.values.count(record);
    return count > 0 ? to_poly(results.values.at(record, count - 1))
                     : words_of(results.verdict(record) == Verdict::yes ? 1 : 0);
  }

  Baseline twin() {
    const auto results = std::make_shared<Results>();
    return {[=, this](std::size_t record) {
              results->clear(), problems_.expect(record, &Method::library, *results);
            },
            [=] { return last_value(*results, 0); }};
  }

  Contender checked(const std::string& name, const Baseline& baseline, std::size_t most) {
    std::size_t count = 0;
    for (const Stopwatch watch; count < most && (count < 8 || watch.seconds() < 0.1); ++count) {
      baseline.solve(count);
      if (baseline.answer() != last_value(problems_.results(), count))
        throw std::runtime_error(name + " disagrees on record " + std::to_string(count));
    }
    return {name, [baseline, count] {
              for (std::size_t i = 0; i < count; ++i) baseline.solve(i);
              return count;
            }};
  }

  diagnostics::Case case_;
  GroupOrders groups_;
  Devices devices_;
  Environment environment_;
  diagnostics::Problems problems_;
};

}  // namespace polybatch::bench
