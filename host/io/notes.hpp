// The notes of one run on readings that stand but are doubtful: one of each kind, however often it occurs.
#pragma once
#include <atomic>
#include <mutex>

#include "host/io/input_options.hpp"
#include "host/io/location.hpp"
#include "host/notation/doubt.hpp"

namespace polybatch {

/// Serves every thread.
class Notes {
 public:
  explicit Notes(const InputOptions& options) : options_(options) {}

  void tell(Doubts doubts, const Location& location) {
    if ((doubts.bits() & ~told_.load(std::memory_order_relaxed)) != 0) tell_new(doubts, location);
  }
  void tell(const std::string& note);

 private:
  void tell_new(Doubts doubts, const Location& location);

  const InputOptions& options_;
  std::atomic<unsigned> told_ = 0;
  std::mutex mutex_;
};

}  // namespace polybatch
