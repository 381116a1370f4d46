// How long a device has spent on kernels and on transfers. Work in different streams overlaps, or waits for
// the same multiprocessors between its two events, so a moment counts once however many intervals cover it.
#pragma once
#include <mutex>
#include <vector>

#include "kernels/cuda/gpu.hpp"
#include "kernels/cuda/runtime.hpp"

namespace polybatch::kernels::gpu {

enum class Activity { kernels, transfers };

struct Span {
  double from, to;  // milliseconds
};

/// The seconds that lie in at least one of the spans.
double covered_seconds(std::vector<Span> spans);

/// Thread-safe, once it has started.
class Timeline {
 public:
  /// Takes this point of the stream as the origin of all intervals.
  void start(cudaStream_t stream);
  /// Both events must have happened.
  void add(Activity activity, const Event& from, const Event& to);

  DeviceTimes times() const;

 private:
  struct Account {
    std::vector<Span> recent;
    double earlier = 0;

    double seconds() const { return earlier + covered_seconds(recent); }
  };

  Event origin_ = make_event();
  mutable std::mutex mutex_;
  Account kernels_, transfers_;
};

}  // namespace polybatch::kernels::gpu
