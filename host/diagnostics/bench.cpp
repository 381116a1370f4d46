#include "host/diagnostics/bench.hpp"

#include <algorithm>
#include <deque>

#include "host/diagnostics/timing.hpp"

namespace polybatch::diagnostics {
namespace {

// A batch grows until a call takes this part of the time allowed, or its input reaches these many words.
constexpr double kCallShare = 0.2;
constexpr std::size_t kCpuWords = 1 << 18, kGpuWords = 1 << 24;
constexpr std::size_t kMostVerified = 256;

std::size_t largest_batch(const Case& what, bool gpu) {
  if (what.subject->mode == Subject::Mode::unordered) return gpu ? 1 << 19 : 1 << 13;
  if (what.subject->mode == Subject::Mode::ascending) return gpu ? 1 << 28 : 1 << 22;
  return std::max<std::size_t>((gpu ? kGpuWords : kCpuWords) / (2 * what.field.words_for(what.degree + 1)),
                               1024);
}

/// Leaves the problems posed at a size that shows the device's speed, and solved. Returns the items.
std::size_t calibrate(Problems& problems, Environment& environment, const Case& what, bool gpu,
                      double seconds) {
  const std::size_t largest = largest_batch(what, gpu);
  const Word full = what.subject->mode == Subject::Mode::ascending
                        ? (gpu ? 16 : 1) * scan_size(what.field, what.degree)
                        : 2048;
  double previous = 0;
  for (std::size_t count = 16;; count = std::min(4 * count, largest)) {
    problems.pose(count);
    problems.solve(environment);  // the first call at a size allocates
    const Stopwatch call;
    const std::size_t items = problems.solve(environment);
    const double taken = call.seconds();
    // Part of a vector, of a sieve window or of a GPU is slow for its size, so such a batch grows for longer.
    // A GPU is full once the time grows with the batch.
    const bool partial = count < full || (gpu && taken < 3 * previous);
    const double enough = (partial ? 5 : kCallShare) * seconds;
    if (count == largest || problems.posed() < count || (taken >= enough && items > 0)) return items;
    previous = taken;
  }
}

/// Compares records from all over the batch, the last among them, with the libraries' answers.
std::size_t verify(Problems& problems, double seconds) {
  const std::size_t records = problems.records(), most = std::min(records, kMostVerified);
  const Stopwatch clock;
  std::size_t done = 0;
  for (Results expected; done < most && (done < 2 || clock.seconds() < seconds); ++done, expected.clear()) {
    const std::size_t record = records - 1 - done * 2654435761 % records;
    problems.expect(record, &Method::library, expected);
    problems.check(record, expected);
  }
  return done;
}

/// One device's turn.
class DeviceRun {
 public:
  DeviceRun(const Case& what, GroupOrders& groups, const Target& target, double seconds)
      : devices_(target.choice), environment_({what.field, groups}, devices_), problems_(what, groups) {
    timing_.batch = calibrate(problems_, environment_, what, target.gpu(), seconds);
    timing_.verified = verify(problems_, seconds);
    before_ = environment_.engine.device_times();
  }

  std::size_t operator()() {
    const std::size_t items = std::max<std::size_t>(problems_.solve(environment_), 1);
    items_ += static_cast<double>(items);
    return items;
  }

  Timing timing(double whole) const {
    const kernels::DeviceTimes after = environment_.engine.device_times();
    return {whole, (after.kernels - before_.kernels) / items_, (after.transfers - before_.transfers) / items_,
            timing_.batch, timing_.verified};
  }

 private:
  Devices devices_;
  Environment environment_;
  Problems problems_;
  Timing timing_;
  kernels::DeviceTimes before_;
  double items_ = 0;
};

/// The turn of each library, on as many records as take a good part of `seconds`. The libraries have no
/// generator, so for both searches they scan. Without a baseline, the operation's own twin stands in.
std::vector<Run> library_runs(Case what, GroupOrders& groups, double seconds) {
  const bool searches = what.subject->searches();
  if (searches) what.subject = &subject_named("search");
  const auto problems = std::make_shared<Problems>(what, groups);
  problems->pose(searches ? SIZE_MAX : largest_batch(what, false) / 8);
  const auto passes = [problems, results = std::make_shared<Results>()](std::size_t record) {
    results->clear();
    problems->expect(record, &Method::library, *results);
    return results->verdict(0) == Verdict::yes ? 1 : 0;
  };
  passes(0);  // a library sets itself up in its first call
  // A few records that pass cost more than all that fail, so a short sample must hold some.
  const std::size_t wanted = what.subject->operation->results[0].kind == ValueKind::verdict ? 16 : 1;
  std::size_t records = 0, hits = 0;
  for (const Stopwatch clock;
       records < problems->posed() && (hits == 0 || clock.seconds() < (hits < wanted ? 3 : 0.3) * seconds);)
    hits += passes(records++);
  const std::size_t items = std::max<std::size_t>(searches ? hits : records, 1);
  std::vector<Run> runs;
  for (const auto& baseline : problems->baselines(records))
    runs.emplace_back([=] { return baseline->solve(0, records), items; });
  if (runs.empty()) {
    runs.emplace_back([=] {
      for (std::size_t i = 0; i < records; ++i) passes(i);
      return items;
    });
  }
  return runs;
}

}  // namespace

std::vector<Case> usual_cases(const Subject& subject) {
  std::vector<Case> cases;
  for (const Benchmark& row : subject.coverage.benchmarks)
    if (row.usual) cases.push_back({&subject, Field(row.p), row.degree});
  return cases;
}

Measurement measure(const Case& what, const std::vector<Target>& targets, double seconds) {
  GroupOrders groups(what.field);
  std::deque<DeviceRun> devices;
  std::vector<Run> runs = library_runs(what, groups, seconds);
  const std::ptrdiff_t contenders = std::ssize(runs);
  runs.reserve(contenders + targets.size());
  for (const Target& target : targets)
    runs.emplace_back(std::ref(devices.emplace_back(what, groups, target, seconds)));
  const std::vector<double> each = seconds_each(runs, seconds * static_cast<double>(runs.size()));
  Measurement measurement{what, *std::min_element(each.begin(), each.begin() + contenders)};
  for (std::size_t i = 0; i < targets.size(); ++i)
    measurement.timings.push_back(devices[i].timing(each[contenders + i]));
  return measurement;
}

}  // namespace polybatch::diagnostics
