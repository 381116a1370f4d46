#include "host/engine/balance.hpp"

#include <algorithm>

namespace polybatch {

void Balance::record(const CallOutcome& call, unsigned workers) {
  using namespace routing;
  const auto count = static_cast<double>(call.count),
             on_cpu = static_cast<double>(call.own + call.taken_over);
  const std::lock_guard lock(mutex_);
  if (resting() || on_cpu == 0) return;
  if (call.own < call.count) {
    // The right part for the CPU is what it does in the GPUs' time. If they were done first, that is unknown
    // but less.
    const double seen = 1 - on_cpu / count / (call.taken_over == 0 ? 4 : 1);
    share_ = std::clamp((share_ + seen) / 2, kLeastShare, kMostShare);
  }

  trial_.calls += 1;
  trial_.seconds += call.seconds;
  trial_.saved += (count - on_cpu) * call.cpu_seconds / on_cpu;
  trial_.spent += 2 * call.staging_seconds + kUncachedByteSeconds * static_cast<double>(call.bytes) +
                  kCuttingLoss * call.cpu_seconds;
  if (trial_.calls < kTrialCalls * workers || trial_.seconds < kTrialSeconds * workers) return;
  if (trial_.saved > trial_.spent) {
    next_rest_ = kFirstRest;
  } else {
    rest_ = next_rest_ * trial_.seconds;
    next_rest_ = std::min(2 * next_rest_, kLongestRest);
    share_ = kFirstShare;
  }
  trial_ = {};
}

}  // namespace polybatch
