// Tests polynomials that the host supplies. They go to the device once, and only the positions of those
// that pass come back.
#include "kernels/cuda/drivers.hpp"
#include "kernels/cuda/survivors.hpp"

namespace polybatch::kernels::gpu {
namespace {

struct SiftRun {
  struct Piece {
    std::size_t first, count;
    Survivors survivors;
  };

  const Candidates& candidates;
  std::span<const Trial> trials;
  u8* passed;
  std::size_t staged = 0;

  std::optional<Piece> stage(Slot& slot) {
    if (staged == candidates.count) return {};
    const PlaneFormat format = trial_format(candidates.p, candidates.degree);
    const std::size_t fit = std::min(slot.allowance().transfer_bytes / format.record_bytes(),
                                     slot.allowance().buffer_bytes / Survivors::kBytesEach);
    const std::size_t first = staged, count = std::clamp<std::size_t>(fit, 1, candidates.count - first);
    staged += count;

    Parts parts;
    const std::size_t rows = parts.add(format.bytes(count));
    const StagedTrials staged_trials(trials, parts);
    std::byte* host = slot.input(parts.size());
    format.pack(candidates.rows + first * candidates.width, candidates.width, count, host + rows);
    staged_trials.pack(host);
    std::byte* device = slot.upload(parts.size());
    const TrialJob job{.p = candidates.p, .degree = candidates.degree, .rows = format.at(device + rows)};
    return Piece{first, count, {slot, 0, static_cast<u32>(count), job, staged_trials.on(device)}};
  }

  static bool advance(Slot& slot, Piece& piece) { return piece.survivors.advance(slot); }

  void collect(const Piece& piece) const {
    // The bound keeps a faulty device from writing over the host's memory.
    for (const u32 survivor : piece.survivors.numbers())
      if (survivor < piece.count) passed[piece.first + survivor] = 1;
  }
};

}  // namespace

void sift_candidates(Pipeline& pipeline, const Candidates& candidates, std::span<const Trial> trials,
                     u8* passed) {
  std::fill_n(passed, candidates.count, trials.empty() ? 1 : 0);
  if (trials.empty()) return;
  SiftRun run{candidates, trials, passed};
  pipeline.run(run);
}

}  // namespace polybatch::kernels::gpu
