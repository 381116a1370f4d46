// Turns counts of finished work into the reports of progress that the library's callers get.
#pragma once
#include <algorithm>

#include "host/pipeline/stopwatch.hpp"
#include "polybatch/error.hpp"
#include "polybatch/options.hpp"

namespace polybatch {

/// One call at a time.
class Meter {
 public:
  /// `on_progress` may be empty, and must outlive the meter.
  Meter(const std::function<bool(const Progress&)>& on_progress, std::string_view unit)
      : on_progress_(on_progress), unit_(unit) {}

  /// For a resumed run: this much was done before, and is left out of the rate.
  void start_from(std::uint64_t count, double fraction) {
    first_count_ = count;
    first_fraction_ = std::max(fraction, 0.0);
  }

  /// `fraction` is negative if the end is not known.
  Progress at(std::uint64_t count, double fraction = 1) const {
    const double now = watch_.seconds();
    const double left = fraction > first_fraction_ ? now * (1 - fraction) / (fraction - first_fraction_) : -1;
    return {unit_, count, fraction, now, static_cast<double>(count - first_count_) / now, left};
  }

  /// Throws Cancelled if the caller has had enough.
  void update(std::uint64_t count, double fraction) const {
    if (on_progress_ && !on_progress_(at(count, fraction))) throw Cancelled("the run was cancelled");
  }

 private:
  const std::function<bool(const Progress&)>& on_progress_;
  std::string_view unit_;
  Stopwatch watch_;
  std::uint64_t first_count_ = 0;
  double first_fraction_ = 0;
};

}  // namespace polybatch
