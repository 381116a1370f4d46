// Comparing times on a machine whose speed changes from moment to moment.
#pragma once
#include <algorithm>
#include <functional>
#include <vector>

#include "host/pipeline/stopwatch.hpp"

namespace polybatch::diagnostics {

/// Does some work, and returns the number of items.
using Run = std::function<std::size_t()>;

inline double median(std::vector<double> values) {
  std::ranges::sort(values);
  return (values[values.size() / 2] + values[(values.size() - 1) / 2]) / 2;
}

/// Seconds per item of each. They take turns for about `seconds`, and at least three times. The first gets
/// its median time, and the others that times the median of their ratios to it within a round.
inline std::vector<double> seconds_each(const std::vector<Run>& runs, double seconds) {
  std::vector<std::vector<double>> samples(runs.size());
  std::vector<int> repeats(runs.size(), 1);
  for (double spent = 0; spent < seconds || samples[0].size() < 3;) {
    for (std::size_t i = 0; i < runs.size(); ++i) {
      std::size_t items = 0;
      const Stopwatch watch;
      for (int k = 0; k < repeats[i]; ++k) items += runs[i]();
      const double time = watch.seconds();
      // A short turn would show the clock and the cold caches.
      repeats[i] = std::max(
          repeats[i], static_cast<int>(repeats[i] * std::min(std::min(1e-2, seconds / 10) / time, 1e3)));
      samples[i].push_back(time / static_cast<double>(items) / (i == 0 ? 1 : samples[0].back()));
      spent += time;
    }
  }
  std::vector<double> each(runs.size());
  for (std::size_t i = 0; i < runs.size(); ++i) each[i] = median(samples[i]) * (i == 0 ? 1 : each[0]);
  return each;
}

}  // namespace polybatch::diagnostics
