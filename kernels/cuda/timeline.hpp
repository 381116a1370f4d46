// How long a device has spent on kernels and on transfers. Work in different streams overlaps, or waits for
// the same multiprocessors between its two events, so a moment counts once however many intervals cover it.
#pragma once
#include <vector>

#include "kernels/backend.hpp"
#include "kernels/cuda/runtime.hpp"

namespace polybatch::kernels::gpu {

enum class Activity { kernels, transfers };

struct Span {
  float from, to;  // milliseconds
};

/// The seconds that lie in at least one of the spans.
double covered_seconds(std::vector<Span> spans);

class Timeline {
 public:
  /// Takes this point of the stream as the origin of the intervals that follow, and drops any not settled.
  void start(cudaStream_t stream);
  /// Both events must have happened.
  void add(Activity activity, const Event& from, const Event& to);
  /// Counts the intervals since start().
  void settle();

  DeviceTimes times() const { return times_; }

 private:
  float since_origin(const Event& event) const;

  Event origin_ = make_event();
  std::vector<Span> kernels_, transfers_;
  DeviceTimes times_;
};

}  // namespace polybatch::kernels::gpu
