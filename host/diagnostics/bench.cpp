#include "host/diagnostics/bench.hpp"

#include <algorithm>
#include <chrono>

namespace polybatch::diagnostics {
namespace {

// A batch grows until a call takes this part of the time allowed, or its input reaches these many words.
constexpr double kCallShare = 0.2;
constexpr std::size_t kCpuWords = 1 << 18, kGpuWords = 1 << 24;
constexpr std::size_t kMostVerified = 256;

class Stopwatch {
 public:
  double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

std::size_t largest_batch(const Workload& workload, bool gpu) {
  if (workload.kind == Kind::unordered) return gpu ? 1 << 19 : 1 << 13;
  if (workload.kind == Kind::search) return gpu ? 1 << 28 : 1 << 22;
  return std::max<std::size_t>(
      (gpu ? kGpuWords : kCpuWords) / (2 * workload.field.words_for(workload.degree + 1)), 1024);
}

/// Leaves the problems posed at a size that shows the device's speed, and solved.
void calibrate(Problems& problems, Engine& engine, const Workload& workload, bool gpu, double seconds) {
  const std::size_t largest = largest_batch(workload, gpu);
  const Word full = workload.kind == Kind::search ? scan_size(workload.field, workload.degree, gpu) : 2048;
  double previous = 0;
  for (std::size_t count = 16;; count = std::min(4 * count, largest)) {
    problems.pose(count);
    problems.solve(engine);  // the first call at a size allocates
    const Stopwatch call;
    problems.solve(engine);
    const double taken = call.seconds();
    // Part of a vector, of a sieve window or of a GPU is slow for its size, so such a batch grows for longer.
    // A GPU is full once the time grows with the batch.
    const bool partial = count < full || (gpu && taken < 3 * previous);
    const double enough = (partial ? 5 : kCallShare) * seconds;
    if (count == largest || problems.posed() < count || (taken >= enough && problems.items() > 0)) return;
    previous = taken;
  }
}

/// Compares records from all over the batch, the last among them, with the libraries' answers.
std::size_t verify(const Problems& problems, double seconds) {
  const std::size_t records = problems.records(), most = std::min(records, kMostVerified);
  const Stopwatch clock;
  std::size_t done = 0;
  for (; done < most && (done < 2 || clock.seconds() < seconds); ++done) {
    const std::size_t record = records - 1 - done * 2654435761 % records;
    problems.check(record, problems.expected(record, Solver::libraries));
  }
  return done;
}

Timing time_target(const Workload& workload, GroupOrders& groups, const Target& target, double seconds) {
  Devices devices(target.choice);
  Engine engine(workload.field, devices);
  Problems problems(workload, groups);
  calibrate(problems, engine, workload, target.gpu(), seconds);
  const std::size_t verified = verify(problems, seconds);

  const kernels::DeviceTimes before = engine.device_times();
  const Stopwatch clock;
  double items = 0;
  do {
    problems.solve(engine);
    items += static_cast<double>(std::max<std::size_t>(problems.items(), 1));
  } while (clock.seconds() < seconds);
  const double whole = clock.seconds();
  const kernels::DeviceTimes after = engine.device_times();
  return {whole / items, (after.kernels - before.kernels) / items,
          (after.transfers - before.transfers) / items, problems.items(), verified};
}

/// The libraries have no generator, so for both searches they scan.
double time_library(Workload workload, GroupOrders& groups, double seconds) {
  if (workload.lists()) workload.kind = Kind::search;
  Problems problems(workload, groups);
  problems.pose(workload.lists() ? SIZE_MAX : largest_batch(workload, false) / 8);
  // A few records that pass cost more than all that fail, so a short sample must hold some.
  const bool sifts = workload.kind >= Kind::irreducible && workload.kind != Kind::order;
  problems.expected(0, Solver::libraries);  // a library sets itself up in its first call
  const Stopwatch clock;
  std::size_t records = 0, hits = 0;
  const auto too_few = [&] {
    return sifts && records < problems.posed() &&
           (hits == 0 || (hits < 16 && clock.seconds() < 10 * seconds));
  };
  while (clock.seconds() < seconds || too_few())
    for (const std::size_t end = records + 1 + records / 16; records < end; ++records) {
      const Answer answer = problems.expected(records % problems.posed(), Solver::libraries);
      hits += sifts && !answer[0].empty() ? 1 : 0;
    }
  return clock.seconds() / static_cast<double>(std::max<std::size_t>(workload.lists() ? hits : records, 1));
}

}  // namespace

std::vector<Workload> usual_workloads() {
  using enum Kind;
  const Field two, three(3), small(65521), medium((Word{1} << 31) - 1), large((Word{1} << 61) - 1);
  return {{gcd, two, 63},       {gcd, two, 255},        {gcd, two, 1023},        {gcd, small, 64},
          {gcd, medium, 64},    {gcd, large, 64},       {xgcd, two, 63},         {xgcd, two, 255},
          {xgcd, medium, 64},   {resultant, two, 63},   {resultant, medium, 32}, {invmod, two, 63},
          {invmod, medium, 32}, {mulmod, two, 63},      {mulmod, medium, 32},    {powmod, two, 63},
          {powmod, medium, 32}, {irreducible, two, 63}, {irreducible, two, 255}, {irreducible, small, 16},
          {primitive, two, 63}, {order, two, 63},       {search, two, 32},       {search, two, 64},
          {search, two, 128},   {search, three, 16},    {unordered, two, 32},    {unordered, two, 48}};
}

Measurement measure(const Workload& workload, const std::vector<Target>& targets, double seconds) {
  GroupOrders groups(workload.field);
  Measurement measurement{workload, time_library(workload, groups, seconds)};
  for (const Target& target : targets)
    measurement.timings.push_back(time_target(workload, groups, target, seconds));
  return measurement;
}

}  // namespace polybatch::diagnostics
