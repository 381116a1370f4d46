// The job of the rejection test: a word goes up for each CRC, and a byte comes back.
#include <algorithm>

#include "kernels/cuda/record_job.hpp"
#include "kernels/cuda/rejection.hpp"

namespace polybatch::kernels::gpu {
namespace {

class RejectionJob final : public RecordJob {
 public:
  RejectionJob(Feeder& feeder, const Rejection& test, std::span<const u64> candidates)
      : RecordJob(feeder, candidates.size(),
                  std::min(feeder.piece().multiprocessors * kPieceCrcs, feeder.piece().bytes / sizeof(u64)),
                  false),
        test_(test) {
    void* const words = add_input(rejection_word_bytes(test));
    if (rejection_word_bytes(test) == sizeof(u32)) {
      std::copy_n(candidates.data(), count_, static_cast<u32*>(words));
    } else {
      std::copy_n(candidates.data(), count_, static_cast<u64*>(words));
    }
    add_output(sizeof(u8));
  }

  void collect(void* results) const override {
    std::copy_n(static_cast<const u8*>(output(0)), count_, static_cast<u8*>(results));
  }

 private:
  bool same_launch(const RecordJob& next) const override {
    return test_ == static_cast<const RejectionJob&>(next).test_;
  }

  void launch(Slot& slot, Piece /*piece*/, const Planes& planes) override {
    slot.timed(Activity::kernels,
               [&] { run_rejection(slot, test_, planes.in[0], planes.count, part<u8>(planes.out[0])); });
  }

  Rejection test_;
};

}  // namespace

JobPointer stage_rejection(Feeder& feeder, const Rejection& test, std::span<const u64> candidates) {
  return std::make_shared<RejectionJob>(feeder, test, candidates);
}

}  // namespace polybatch::kernels::gpu
