#include "host/crc/rejector.hpp"

#include <fmt/format.h>

#include "host/crc/distance.hpp"
#include "host/crc/effort.hpp"
#include "host/crc/multiples.hpp"
#include "host/reference/multiples.hpp"
#include "kernels/cuda/rejection.hpp"

namespace polybatch::crc {
namespace {

/// A kind of work. host/engine/work.hpp describes the members.
struct RejectionWork {
  using Output = std::vector<kernels::u8>;

  const kernels::InstructionSet& cpu;
  kernels::Rejection test;
  std::span<const Word> candidates;

  Word count() const { return candidates.size(); }

  WorkCost cost(const kernels::InstructionSet& /*cpu*/) const {
    // A try takes a nanosecond or so, and a candidate usually falls within a tenth of those planned.
    const double tries = test.patterns / 5.0 + static_cast<double>(test.rounds) * test.residues;
    return {kernels::kMostRejectionLanes, 1e-7 + 1e-10 * tries, sizeof(Word) + 1};
  }

  bool suits(const kernels::Feeder& feeder) const {
    return test == kernels::gpu::within_launch(test) &&
           kernels::gpu::rejection_scratch_bytes(test) <=
               std::max(kernels::gpu::kBlockSharedBytes, feeder.piece().bytes);
  }

  static kernels::u8* extend(Output& passed, ItemRange range) {
    passed.resize(passed.size() + range.size());
    return passed.data() + (passed.size() - range.size());
  }

  void compute(ItemRange range, Output& passed) const {
    struct alignas(64) Line {
      Word words[8];
    };
    const auto scratch = std::make_unique_for_overwrite<Line[]>(
        kernels::rejection_scratch_words(test.residue_bits, test.sum_bits, kernels::kMostRejectionLanes) / 8 +
        1);
    cpu.reject(test, candidates.data() + range.begin, range.size(), extend(passed, range), scratch.get());
  }
  void compute(kernels::Backend& /*backend*/, ItemRange range, Output& passed) const {
    compute(range, passed);
  }

  kernels::JobPointer stage(kernels::Feeder& feeder, ItemRange range) const {
    return kernels::gpu::stage_rejection(feeder, test, candidates.subspan(range.begin, range.size()));
  }
  static void collect(const kernels::GpuJob& job, ItemRange range, Output& passed) {
    job.collect(extend(passed, range));
  }

  std::string difference(ItemRange range, const Output& on_gpu, const Output& on_cpu) const {
    for (std::size_t i = 0; i < on_gpu.size(); ++i)
      if (const Word candidate = candidates[range.begin + i];
          on_gpu[i] != 1 && on_cpu[i] != 0 && qualifies(test, candidate))
        return fmt::format(
            "  input: {:#x} in Koopman's notation\n  GPU: rejects it\n  CPU: has distance {} at {} data bits",
            candidate, test.distance, test.length);
    return {};
  }
};

}  // namespace

void Rejector::run(const kernels::Rejection& test, std::span<const Word> candidates,
                   std::vector<kernels::u8>& passed) {
  const bool on_gpu = dispatcher_.devices().on_gpu();
  passed.clear();
  dispatcher_.run(RejectionWork{dispatcher_.instruction_set(),
                                on_gpu ? kernels::gpu::within_launch(test) : test, candidates},
                  passed);
}

void Rejector::retry_on_cpu(const kernels::Rejection& test, std::span<const Word> candidates,
                            std::vector<kernels::u8>& passed) {
  if ((dispatcher_.take_routes() & kGpu) == 0) return;
  std::vector<Word> left;
  for (std::size_t i = 0; i < candidates.size(); ++i)
    if (passed[i] != 0) left.push_back(candidates[i]);
  std::vector<kernels::u8> still_passed;
  RejectionWork{dispatcher_.instruction_set(), test, left}.compute({0, left.size()}, still_passed);
  for (std::size_t next = 0; kernels::u8& verdict : passed)
    if (verdict != 0) verdict = still_passed[next++];
}

bool qualifies(const kernels::Rejection& test, Word candidate) {
  const Poly f = from_koopman(candidate);
  if (!reference::least_multiple(f, 2, Word{test.length} + test.width).empty()) return false;
  Multiples multiples;
  return Distances(fast_method(multiples), kUnlimited).at_length({f, 0}, test.length, test.distance).value >=
         static_cast<Word>(test.distance);
}

}  // namespace polybatch::crc
