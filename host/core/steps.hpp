// Progress within one record. Code that may take long on it says so, and whoever runs the thread may listen.
#pragma once
#include <functional>
#include <string_view>
#include <utility>

namespace polybatch {

/// Hears the steps of this thread for as long as it lives.
class StepListener {
 public:
  /// `step` is a constant, and `fraction` is negative if it is not known. It may throw, to end the work.
  using Function = std::function<void(std::string_view step, double fraction)>;

  explicit StepListener(Function function)
      : function_(std::move(function)), outer_(std::exchange(current_, this)) {}
  StepListener(const StepListener&) = delete;
  StepListener& operator=(const StepListener&) = delete;
  ~StepListener() { current_ = outer_; }

  static void report(std::string_view step, double fraction) {
    if (current_ != nullptr) current_->function_(step, fraction);
  }

 private:
  static inline thread_local const StepListener* current_ = nullptr;

  Function function_;
  const StepListener* outer_;
};

/// Only for work that is expected to take a good part of a second.
inline void report_step(std::string_view step) { StepListener::report(step, -1); }
inline void report_step(std::string_view step, std::size_t done, std::size_t total) {
  StepListener::report(step, static_cast<double>(done) / static_cast<double>(total));
}

}  // namespace polybatch
