// Rations the time that `--verify sample` spends on the reference path. A sampler serves one thread.
#pragma once
#include "host/pipeline/stopwatch.hpp"

namespace polybatch::reference {

class Sampler {
 public:
  /// Whether a check that is estimated to take this long fits in what is left of the budget.
  bool affords(double seconds) const { return spent_ + seconds <= kHeadStart + kShare * run_.seconds(); }

  /// Runs `check` if it is affordable, charges the time that it really took, and says whether it ran.
  template <class Check>
  bool run(double estimated_seconds, Check&& check) {
    if (!affords(estimated_seconds)) return false;
    const Stopwatch watch;
    check();
    spent_ += watch.seconds();
    return true;
  }

  /// Starts a new run, with nothing saved up from the time that has passed and without the head start.
  void restart() { run_ = {}, spent_ = kHeadStart; }

 private:
  // Under the promised 5% of the run time, which leaves room for estimates that fall short.
  static constexpr double kShare = 0.03;
  // That share of the time that the process took to start, which lets a small job check its first records.
  static constexpr double kHeadStart = 200e-6;

  Stopwatch run_;
  double spent_ = 0;
};

}  // namespace polybatch::reference
