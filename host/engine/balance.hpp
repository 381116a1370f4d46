// How `auto` divides work between the CPU and the GPUs: by their rates, and not at all while the GPUs save
// the host less than it spends on feeding them.
#pragma once
#include <atomic>
#include <cstdint>
#include <mutex>

#include "kernels/routing.hpp"

namespace polybatch {

/// What became of one call. The counts are of its records, candidates or blocks.
struct CallOutcome {
  std::uint64_t count = 0;
  std::uint64_t own = 0;         // that the CPU was given
  std::uint64_t taken_over = 0;  // that it went on to compute, because the GPUs were not done
  std::uint64_t bytes = 0;       // of operands and results
  double cpu_seconds = 0, staging_seconds = 0, seconds = 0;
};

/// Thread-safe.
class Balance {
 public:
  /// The part of the next call to offer to the GPUs; 0 while they rest.
  double share() const { return resting() ? 0 : share_.load(); }
  bool resting() const { return rest_ > 0; }

  void record(const CallOutcome& call, unsigned workers);
  /// Counts the time of a call towards the end of a rest.
  void rested(double seconds) { rest_ -= seconds; }

 private:
  struct Trial {
    double calls = 0, seconds = 0, saved = 0, spent = 0;
  };

  std::mutex mutex_;
  std::atomic<double> share_ = routing::kFirstShare, rest_ = 0;
  Trial trial_;
  double next_rest_ = routing::kFirstRest;
};

}  // namespace polybatch
