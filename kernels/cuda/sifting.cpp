// A job that tests polynomials which the host supplies. They go to the device once, and only the positions of
// those that pass come back.
#include <algorithm>

#include "kernels/cuda/list_part.hpp"
#include "kernels/cuda/record_job.hpp"
#include "kernels/cuda/staging.hpp"

namespace polybatch::kernels::gpu {
namespace {

class SiftJob final : public RecordJob {
 public:
  SiftJob(Feeder& feeder, const Candidates& candidates, std::span<const Trial> trials, bool screen)
      : RecordJob(
            feeder, candidates.count,
            std::min<u64>(feeder.piece().bytes / (candidates.width * sizeof(u64)), feeder.piece().numbers),
            !screen),
        p_(candidates.p),
        degree_(candidates.degree),
        screen_(screen),
        trials_(trials),
        passed_{feeder.memory(), true} {
    if (!screen) {
      const PlaneFormat format = trial_format(p_, degree_);
      format.pack(candidates.rows, candidates.width, count_, add_input(format.record_bytes()));
    } else if (feeder.memory().holds(candidates.rows)) {
      lend_input(candidates.rows, sizeof(u64));
    } else {
      std::copy_n(candidates.rows, count_, static_cast<u64*>(add_input(sizeof(u64))));
    }
  }

  void collect(void* results) const override {
    u8* const passed = static_cast<u8*>(results);
    std::fill_n(passed, count_, untested_ ? 1 : 0);
    for (const u32 survivor : passed_.as<u32>())
      if (const u32 own = survivor - passed_.from; own < count_) passed[own] = 1;
  }

 private:
  bool same_launch(const RecordJob& next) const override {
    const auto& other = static_cast<const SiftJob&>(next);
    return p_ == other.p_ && degree_ == other.degree_ && trials_ == other.trials_;
  }

  void launch(Slot& slot, Piece piece, const Planes& planes) override {
    std::vector<Trial> trials;
    trials_.upload(slot, {}, trials);
    std::vector<ListPart*> parts;
    for (std::size_t i = 0; i < piece.size(); ++i) {
      auto& job = static_cast<SiftJob&>(*piece[i]);
      job.untested_ = trials.empty() && !screen_;
      job.passed_.from = planes.starts[i];
      job.passed_.to = planes.starts[i] + static_cast<u32>(job.count_);
      parts.push_back(&job.passed_);
    }
    if (untested_) return;

    Survivors survivors(slot, 0, planes.count);
    slot.timed(Activity::kernels, [&] {
      TrialJob job{.p = p_, .degree = degree_};
      if (screen_) {
        job.words = part<u64>(planes.in[0]);
        mark_rootless(slot, job.words, survivors.marks());
        survivors.keep_marked();
      } else {
        job.rows = trial_format(p_, degree_).at(planes.in[0]);
      }
      survivors.keep_passing(job, trials);
    });
    hand_out(slot, parts, survivors.items().items, sizeof(u32), planes.count,
             [&](u32* bounds, u32 count) { locate_items(slot, survivors.items(), bounds, count); });
  }

  u64 p_;
  int degree_;
  bool screen_, untested_ = false;
  TrialList trials_;
  ListPart passed_;
};

}  // namespace

JobPointer stage_candidates(Feeder& feeder, const Candidates& candidates, std::span<const Trial> trials,
                            bool screen) {
  return std::make_shared<SiftJob>(feeder, candidates, trials, screen);
}

}  // namespace polybatch::kernels::gpu
