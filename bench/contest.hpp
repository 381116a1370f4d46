// Seeded records of one operation, which polybatch and the libraries can each solve.
#pragma once
#include <stdexcept>

#include "bench/comparison.hpp"
#include "host/diagnostics/problems.hpp"

namespace polybatch::bench {

class Contest {
 public:
  Contest(const diagnostics::Case& what, std::size_t count, const DeviceChoice& choice, Word seed = 0)
      : groups_(what.field),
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
    std::vector<Contender> all;
    for (const auto& baseline : problems_.baselines(most)) {
      const std::size_t count = checked(baseline->library(), most, [&](std::size_t record) {
        baseline->solve(record, record + 1);
        return baseline->answer() == last_value(problems_.results(), record);
      });
      all.push_back({baseline->library(), [baseline, count] { return baseline->solve(0, count), count; }});
    }
    if (all.empty()) all.push_back(twin(most));
    return all;
  }

 private:
  static Poly last_value(const Results& results, std::size_t record) {
    const std::size_t count = results.values.count(record);
    if (count > 0) return to_poly(results.values.at(record, count - 1));
    return results.verdict(record) == Verdict::yes ? Poly{1} : Poly();
  }

  /// Returns how many records it has checked.
  template <class Agrees>
  static std::size_t checked(const std::string& name, std::size_t most, Agrees agrees) {
    std::size_t count = 0;
    for (const Stopwatch watch; count < most && (count < 8 || watch.seconds() < 0.1); ++count)
      if (!agrees(count)) throw std::runtime_error(name + " disagrees on record " + std::to_string(count));
    return count;
  }

  Contender twin(std::size_t most) {
    const auto solve_one = [this](std::size_t record) {
      expected_.clear();
      problems_.expect(record, &Method::library, expected_);
    };
    const std::size_t count = checked("the twin", most, [&](std::size_t record) {
      return solve_one(record), same_result(problems_.results(), record, expected_, 0);
    });
    return {"twin", [solve_one, count] {
              for (std::size_t i = 0; i < count; ++i) solve_one(i);
              return count;
            }};
  }

  GroupOrders groups_;
  Devices devices_;
  Environment environment_;
  diagnostics::Problems problems_;
  Results expected_;
};

}  // namespace polybatch::bench
