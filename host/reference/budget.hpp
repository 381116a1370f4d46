// Rations the time of `--verify sample`: 5% of the run, or 10 ms if that is more. One budget serves all the
// threads of a run, or all the calls of a library context.
#pragma once
#include <array>
#include <mutex>

#include "host/pipeline/stopwatch.hpp"

namespace polybatch::reference {

/// What a check is for, which decides what it may draw on.
enum class Claim {
  routine,    // one more result: paid as the run goes on, so that the checks spread over all of it
  first,      // the first result of its kind, which also has savings of its own and the rest of the 10 ms
  recompute,  // a GPU's results on the CPU kernels: once that is asked for, half of all income goes to it
};

class Budget {
 public:
  /// Credits the time that one thread has spent on the run, not counting its checks.
  void earn(double seconds);

  /// How long a check may take now. It can be negative.
  double available(Claim claim = Claim::routine);

  /// Runs `check` if its estimate is available, charges what it really took, and says whether it ran.
  template <class Check>
  bool spend(double estimated_seconds, Claim claim, Check&& check) {
    if (!reserve(estimated_seconds, claim)) return false;
    const Stopwatch watch;
    check();
    charge(watch.seconds() - estimated_seconds, claim);
    return true;
  }

  /// For time that was spent without asking.
  void charge(double seconds, Claim claim = Claim::routine);

 private:
  // The share is under the promised 5%, which leaves room for estimates that fall short. Half of the floor
  // is there from the start, and the other half comes in until the share overtakes it.
  static constexpr double kShare = 0.045, kFloor = 10e-3;
  static constexpr double kSavedForFirsts = 0.2;

  static double granted(double worked);
  bool reserve(double seconds, Claim claim);
  double limit(Claim claim);
  double& balance(Claim claim) { return balances_[static_cast<int>(claim)]; }

  std::mutex mutex_;
  Stopwatch age_;
  double worked_ = 0;     // by all threads together
  double most_ = kFloor;  // that may be spent at once
  std::array<double, 3> balances_{kFloor / 2, 0, 0};
  bool recomputing_ = false;
};

}  // namespace polybatch::reference
