// The batch gcd of a data set by product tree, by all pairs on the kernels and by factoring, on one thread.
// Where they cross is the rule in host/shared/shared.cpp.
#include "host/shared/shared.hpp"

#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include "tests/support/random.hpp"

namespace polybatch {
namespace {

void time_shared(benchmark::State& state, Field field, std::int64_t n, SharedMethod method) {
  testing::Random random(1);
  PolyList polys;
  for (std::int64_t i = 0; i < state.range(0); ++i) polys.push(random.poly(field, n));
  Devices devices({DeviceKind::cpu});
  SharedFactors shared(field, Verify::none, devices, 1);
  if (method != SharedMethod::tree) {
    const PolyList ours = shared.parts(polys, method), theirs = shared.parts(polys, SharedMethod::tree);
    for (std::size_t i = 0; i < polys.size(); ++i)
      if (compare(ours[i], theirs[i]) != 0) return state.SkipWithError("the methods disagree");
  }
  while (state.KeepRunning()) benchmark::DoNotOptimize(shared.parts(polys, method));
  state.SetItemsProcessed(state.iterations() * state.range(0));
}

}  // namespace
}  // namespace polybatch

int main(int argc, char** argv) {
  using namespace polybatch;
  for (const auto& [p, n] : {std::pair<Word, std::int64_t>{2, 63},
                             {2, 127},
                             {2, 255},
                             {2, 4095},
                             {251, 16},
                             {(Word{1} << 31) - 1, 64}})
    for (const auto& [method, label] : {std::pair{SharedMethod::tree, "tree"},
                                        {SharedMethod::all_pairs, "all_pairs"},
                                        {SharedMethod::factoring, "factoring"}}) {
      if (n > 255 && method != SharedMethod::tree) continue;
      const std::string name = fmt::format("shared/p={}/degree={}/{}", p, n, label);
      benchmark::RegisterBenchmark(name.c_str(), time_shared, Field(p), n, method)
          ->RangeMultiplier(4)
          ->Range(16, p == 2 && n <= 255 && method != SharedMethod::all_pairs ? 16384 : 1024)
          ->Unit(benchmark::kMillisecond);
    }
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  benchmark::RunSpecifiedBenchmarks();
}
