#include "kernels/cuda/timeline.hpp"

#include <algorithm>
#include <limits>

namespace polybatch::kernels::gpu {

double covered_seconds(std::vector<Span> spans) {
  std::ranges::sort(spans, {}, &Span::from);
  double milliseconds = 0;
  double reached = std::numeric_limits<double>::lowest();
  for (const Span span : spans) {
    if (span.to > reached) milliseconds += span.to - std::max(span.from, reached);
    reached = std::max(reached, span.to);
  }
  return milliseconds / 1000;
}

void Timeline::start(cudaStream_t stream) {
  record(origin_, stream);
  check(cudaEventSynchronize(origin_.get()), "cudaEventSynchronize");
}

void Timeline::add(Activity activity, const Event& from, const Event& to) {
  constexpr std::size_t kMostSpans = 1024;
  const auto between = [](const Event& first, const Event& second) {
    float milliseconds = 0;
    check(cudaEventElapsedTime(&milliseconds, first.get(), second.get()), "cudaEventElapsedTime");
    return double{milliseconds};
  };
  const double start = between(origin_, from), end = start + between(from, to);
  const std::lock_guard lock(mutex_);
  Account& account = activity == Activity::kernels ? kernels_ : transfers_;
  if (account.recent.size() == kMostSpans) account = {{}, account.seconds()};
  account.recent.push_back({start, end});
}

DeviceTimes Timeline::times() const {
  const std::lock_guard lock(mutex_);
  return {kernels_.seconds(), transfers_.seconds()};
}

}  // namespace polybatch::kernels::gpu
