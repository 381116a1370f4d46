// How the work of several threads reaches a GPU, and how the CPU shares and checks it. These run only on the
// shim.
#include <gtest/gtest.h>

#include <thread>

#include "host/engine/background.hpp"
#include "host/engine/batch_work.hpp"
#include "host/engine/dispatcher.hpp"
#include "host/engine/search_work.hpp"
#include "host/engine/sift_work.hpp"
#include "host/libraries/arithmetic.hpp"
#include "kernels/cuda/timeline.hpp"
#include "polybatch/error.hpp"
#include "tests/cuda/sample_jobs.hpp"
#include "tests/cuda/shim/machine.hpp"

namespace polybatch::testing {
namespace {

using kernels::JobPointer;

class Feeding : public ::testing::Test {
 protected:
  void SetUp() override { shim::reset(); }
  void TearDown() override {
    shim::hold(false);
    wait_for_background();
    EXPECT_EQ(shim::resources(), 0);
    shim::reset();
  }

  static std::unique_ptr<kernels::Feeder> feeder() { return kernels::make_feeder(std::array{0}); }

  /// Returns the launches that the jobs took.
  static long run_together(kernels::Feeder& gpu, const std::vector<JobPointer>& jobs) {
    const long before = shim::launches(0);
    gpu.queue().submit(jobs);
    for (const JobPointer& job : jobs) gpu.queue().wait(*job);
    return shim::launches(0) - before;
  }

  static void await_gpu(Devices& devices) {
    every_job(devices, Field(), 20, 3, 16);
    wait_for_background();
    every_job(devices, Field(), 20, 3, 16);
    ASSERT_TRUE(devices.on_gpu());
  }

  Devices cpu_{choice_of(DeviceKind::cpu)};
};

TEST_F(Feeding, BatchesOfAnySizesShareALaunch) {
  const auto gpu = feeder();
  for (const kernels::Op op : {kernels::Op::gcd, kernels::Op::mulmod}) {
    std::deque<PolyList> inputs;
    std::vector<JobPointer> jobs;
    for (const std::size_t count : {5, 64, 1, 33}) {
      const PolyList& in = inputs.emplace_back(random_polys(Field(), 20, count * operands_of(op)));
      jobs.push_back(
          gpu->stage({op, 2, count, 20, is_modular(op) ? 20 : 0, 0, in.data(), 1, nullptr, 1}, nullptr));
    }
    EXPECT_EQ(run_together(*gpu, jobs), 1);
    for (std::size_t i = 0; i < jobs.size(); ++i) {
      PolyList found, expected;
      jobs[i]->collect(found.push_rows(jobs[i]->count(), 1));
      Engine engine(Field(), cpu_);
      is_modular(op) ? engine.mulmod(inputs[i], expected) : engine.gcd(inputs[i], expected);
      EXPECT_EQ(listing(found), listing(expected)) << i;
    }
  }
}

TEST_F(Feeding, WindowsJoinInAnyOrderAndAcrossShortGaps) {
  const auto gpu = feeder();
  TrialPlan plan(Field(), 20);
  plan.add_irreducibility(6);
  const std::vector<std::pair<Word, Word>> windows{
      {0x100401, 700}, {0x100003, 500}, {0x1001f7, 522}, {0x100700, 900}};
  std::vector<JobPointer> jobs;
  jobs.reserve(windows.size());
  for (const auto& [first, count] : windows)
    jobs.push_back(gpu->stage(kernels::Window{2, 20, &first, 1, count, 6, false}, plan.trials(), true));
  const long joined = run_together(*gpu, jobs);
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    Listing expected;
    for (Word f = windows[i].first; f < windows[i].first + windows[i].second; ++f)
      if (libraries::irreducible(Field(), {&f, 1})) expected.push_back({f});
    PolyList found;
    jobs[i]->collect(found.push_rows(jobs[i]->found(), 1));
    EXPECT_EQ(listing(found), expected) << i;
  }
  const Word first = 0x100000;
  EXPECT_EQ(joined, run_together(*gpu, {gpu->stage(kernels::Window{2, 20, &first, 1, 2700, 6, false},
                                                   plan.trials(), true)}));
}

TEST_F(Feeding, ACountBringsNoResultsBack) {
  Devices devices(choice_of(DeviceKind::cuda));
  Engine engine(Field(), devices);
  GroupOrders groups{Field()};
  PolyList sample;
  EXPECT_EQ(engine.count_scan(monomial(Field(), 12), 1 << 12, nullptr, sample).found, 335U);
  EXPECT_EQ(engine.count_unordered(20, 0, unordered_blocks(20), groups.of_degree(20), sample).found, 24000U);
  EXPECT_EQ(shim::downloaded(), 0);

  devices.recompute_samples(true);
  const SearchCount counted = engine.count_unordered(20, 0, 64, groups.of_degree(20), sample);
  PolyList all, part;
  Engine(Field(), cpu_).unordered(20, 0, 64, groups.of_degree(20), all);
  Engine(Field(), cpu_).unordered(20, counted.offset, counted.length, groups.of_degree(20), part);
  EXPECT_EQ(counted.found, all.size());
  EXPECT_EQ(listing(sample), listing(part));
  EXPECT_EQ(shim::downloaded(), 4 * part.size());
  EXPECT_EQ(devices.recomputed(), 16U);
}

TEST_F(Feeding, TheCpuKernelsCatchAWrongResultOfEachKind) {
  GroupOrders groups{Field()};
  PolyList results;
  std::vector<Verdict> verdicts;
  const std::function<void(Engine&)> calls[] = {
      [&](Engine& engine) { engine.xgcd(random_polys(Field(), 20, 40), results); },
      [&](Engine& engine) { engine.irreducible(random_polys(Field(), 20, 200), verdicts); },
      [&](Engine& engine) { engine.scan(monomial(Field(), 20), 400, nullptr, results); },
      [&](Engine& engine) { engine.unordered(20, 0, 2, groups.of_degree(20), results); }};
  for (const auto& call : calls) {
    shim::reset({.corrupt = 1});
    Devices devices(choice_of(DeviceKind::cuda));
    devices.recompute_samples(true);
    Engine engine(Field(), devices);
    EXPECT_THROW(call(engine), VerificationError) << &call - calls;
    EXPECT_NO_THROW(call(engine)) << &call - calls;
  }
}

TEST_F(Feeding, AutoWaitsNeitherForAStartNorForAResult) {
  const Listing expected = every_job(cpu_, Field(), 20, 5000, 1 << 16);
  const DeviceChoice choice{.force_kernels = true, .gpu_after_seconds = 0};
  shim::hold(true);
  {
    Devices starting(choice);
    EXPECT_EQ(every_job(starting, Field(), 20, 5000, 1 << 16), expected);
  }
  EXPECT_TRUE(background_busy());
  shim::hold(false);

  Devices stalled(choice);
  await_gpu(stalled);
  shim::hold(true);
  EXPECT_EQ(every_job(stalled, Field(), 20, 5000, 1 << 16), expected);
  EXPECT_TRUE(stalled.description().starts_with("cpu ("));
}

/// Work whose CPU is as slow as the test needs: its call number `last` lasts until the GPU is done.
template <class Kind>
struct Paced : Kind {
  int last;
  int calls = 0;
  std::vector<JobPointer> jobs{};

  WorkCost cost(const kernels::InstructionSet& /*cpu*/) const { return {8, 1e-9, 0}; }
  JobPointer stage(kernels::Feeder& gpu, ItemRange range) {
    return jobs.emplace_back(Kind::stage(gpu, range));
  }
  void compute(kernels::Backend& cpu, ItemRange range, typename Kind::Output& output) {
    Kind::compute(cpu, range, output);
    shim::hold(++calls < last);
    while (calls == last && !kernels::JobQueue::done(*jobs.back())) std::this_thread::yield();
  }
};

TEST_F(Feeding, AutoJoinsTheResultsOfBoth) {
  const PolyList polys = random_polys(Field(), 20, 2000);
  TrialPlan plan(Field(), 20);
  plan.add_irreducibility(0);
  std::vector<Word> rows;
  const Poly first = monomial(Field(), 20);
  const BatchWork batch{
      Field(), {kernels::Op::xgcd, 2, 1000, 20, 0, 0, polys.data(), 1, nullptr, 1}, nullptr};
  const SiftWork sift{Field(), {2, 20, 2000, polys.data(), 1}, plan.trials(), true};
  const ScanWork scan{{Field(), 20, 3000, true, rows, 1}, first, nullptr};

  Devices devices({.force_kernels = true, .gpu_after_seconds = 0});
  await_gpu(devices);
  Dispatcher alone(cpu_), both(devices);
  // The CPU's share shrinks while the GPU is first, until it has several steps to take over.
  for (const int last : {1, 1, 1, 2}) {
    const auto compare = [&]<class Kind>(const Kind& kind, auto contents) {
      typename Kind::Output found, expected;
      alone.run(kind, expected);
      shim::hold(true);
      both.take_routes();
      both.run(Paced<Kind>{kind, last}, found);
      EXPECT_EQ(contents(found), contents(expected));
      EXPECT_EQ(both.take_routes(), kLanes | kGpu);
    };
    compare(batch, listing);
    compare(sift, std::identity());
    compare(scan, [](const Findings& found) { return listing(found.polys); });
  }
}

TEST(Timeline, CountsAMomentOnce) {
  EXPECT_EQ(kernels::gpu::covered_seconds({}), 0);
  EXPECT_DOUBLE_EQ(kernels::gpu::covered_seconds({{7, 9}, {0, 4}, {1, 2}, {3, 5}}), 0.007);
}

}  // namespace
}  // namespace polybatch::testing
