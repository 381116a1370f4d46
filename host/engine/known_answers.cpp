#include "host/engine/known_answers.hpp"

#include <array>

#include "host/engine/trial_plan.hpp"
#include "polybatch/error.hpp"

namespace polybatch {
namespace {

const kernels::GpuJob& finished(kernels::Feeder& gpu, const kernels::JobPointer& job) {
  gpu.queue().submit({&job, 1});
  gpu.queue().wait(*job);
  return *job;
}

/// (x^2 + 1)(x + 1) and (x + 1) x have the gcd x + 1, with the cofactors 1 and -x.
bool knows_bezout(kernels::Feeder& gpu, Word p) {
  const bool binary = p == 2;
  const int width = binary ? 1 : 4;
  const Poly in = binary ? Poly{0b1111, 0b110} : Poly{1, 1, 1, 1, 0, 1, 1, 0};
  const Poly expected = binary ? Poly{0b11, 1, 0b10} : Poly{1, 1, 0, 0, 1, 0, 0, 0, 0, p - 1, 0, 0};
  Poly out(expected.size());
  const kernels::Batch batch{kernels::Op::xgcd, p, 1, 3, 0, 0, in.data(), width, nullptr, width};
  finished(gpu, gpu.stage(batch, nullptr)).collect(out.data());
  return out == expected;
}

/// x^127 + x + 1 is irreducible and x^127 + x^2 + 1 is not. At this degree a GPU uses carry-less products,
/// which some assemblers have compiled wrongly.
bool knows_trinomials(kernels::Feeder& gpu) {
  const Poly rows{0b11, Word{1} << 63, 0b101, Word{1} << 63};
  TrialPlan plan(Field(), 127);
  plan.add_irreducibility(0);
  std::array<kernels::u8, 2> passed{};
  finished(gpu, gpu.stage(kernels::Candidates{2, 127, 2, rows.data(), 2}, plan.trials(), false))
      .collect(passed.data());
  return passed[0] == 1 && passed[1] == 0;
}

bool knows_degree_six(kernels::Feeder& gpu) {
  const Word first = 64;
  const int depth = gpu.sieve_depth(2, 6, 64);
  TrialPlan plan(Field(), 6);
  plan.add_primitivity(depth, {63, {3, 7}});
  const kernels::JobPointer job =
      gpu.stage(kernels::Window{2, 6, &first, 1, 64, depth, true}, plan.trials(), true);
  Poly found(finished(gpu, job).found());
  job->collect(found.data());
  return found == Poly{0x43, 0x5b, 0x61, 0x67, 0x6d, 0x73};
}

}  // namespace

void check_known_answers(kernels::Feeder& gpu) {
  if (!knows_bezout(gpu, 2) || !knows_bezout(gpu, 65537) || !knows_bezout(gpu, Word{0} - 59) ||
      !knows_trinomials(gpu) || !knows_degree_six(gpu))
    throw RunError("it gave a wrong answer to a known problem (try `polybatch selftest --device cuda`)");
}

}  // namespace polybatch
