// Lets a long search for a multiple show that it is at work, and be cancelled.
#pragma once
#include "host/core/field.hpp"
#include "host/core/steps.hpp"

namespace polybatch::crc {

class StepCounter {
 public:
  /// Counts steps of about a nanosecond, and reports once in some 20 ms of them. That may throw.
  void add(Word steps) {
    unreported_ += steps;
    if (unreported_ >= kStepsPerReport) [[unlikely]]
      report();
  }

 private:
  static constexpr Word kStepsPerReport = 1 << 24;

  [[gnu::noinline]] void report() {
    unreported_ = 0;
    report_step("looking for undetected errors");
  }

  Word unreported_ = 0;
};

}  // namespace polybatch::crc
