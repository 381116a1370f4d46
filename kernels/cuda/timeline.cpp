#include "kernels/cuda/timeline.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace polybatch::kernels::gpu {

double covered_seconds(std::vector<Span> spans) {
  std::ranges::sort(spans, {}, &Span::from);
  double milliseconds = 0;
  float reached = std::numeric_limits<float>::lowest();
  for (const Span span : spans) {
    if (span.to > reached) milliseconds += span.to - std::max(span.from, reached);
    reached = std::max(reached, span.to);
  }
  return milliseconds / 1000;
}

void Timeline::start(cudaStream_t stream) {
  kernels_.clear();
  transfers_.clear();
  record(origin_, stream);
}

void Timeline::add(Activity activity, const Event& from, const Event& to) {
  (activity == Activity::kernels ? kernels_ : transfers_).push_back({since_origin(from), since_origin(to)});
}

void Timeline::settle() {
  times_.kernels += covered_seconds(std::exchange(kernels_, {}));
  times_.transfers += covered_seconds(std::exchange(transfers_, {}));
}

float Timeline::since_origin(const Event& event) const {
  float milliseconds = 0;
  check(cudaEventElapsedTime(&milliseconds, origin_.get(), event.get()), "cudaEventElapsedTime");
  return milliseconds;
}

}  // namespace polybatch::kernels::gpu
