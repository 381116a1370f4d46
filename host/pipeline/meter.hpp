// Turns counts of finished work into the reports of progress that the library's callers get.
#pragma once
#include <algorithm>
#include <mutex>

#include "host/core/steps.hpp"
#include "host/pipeline/stopwatch.hpp"
#include "polybatch/error.hpp"
#include "polybatch/options.hpp"

namespace polybatch {

/// The caller hears of one report at a time, whichever threads they come from.
class Meter {
 public:
  /// `on_progress` may be empty, and must outlive the meter.
  Meter(const std::function<bool(const Progress&)>& on_progress, std::string_view unit)
      : on_progress_(on_progress), unit_(unit) {}

  /// For a resumed run: this much was done before, and is left out of the rate.
  void start_from(std::uint64_t count, double fraction) {
    const std::lock_guard lock(mutex_);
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
    if (!on_progress_) return;
    const std::lock_guard lock(mutex_);
    report(at(count_ = count, fraction_ = fraction));
  }

  /// For a StepListener, which must not outlive the meter: repeats the latest update with the step.
  StepListener::Function step_listener() const {
    return [this](std::string_view step, double fraction) {
      if (!on_progress_) return;
      const std::lock_guard lock(mutex_);
      Progress progress = at(std::max(count_, first_count_), fraction_);
      progress.step = step, progress.step_fraction = fraction;
      report(progress);
    };
  }

 private:
  void report(const Progress& progress) const {
    if (!on_progress_(progress)) throw Cancelled("the run was cancelled");
  }

  const std::function<bool(const Progress&)>& on_progress_;
  std::string_view unit_;
  Stopwatch watch_;
  std::uint64_t first_count_ = 0;
  double first_fraction_ = 0;
  mutable std::mutex mutex_;
  mutable std::uint64_t count_ = 0;  // of the latest update
  mutable double fraction_ = -1;
};

}  // namespace polybatch
