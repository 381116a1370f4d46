// A parallel loop on the ordered pipeline.
#pragma once
#include <algorithm>
#include <vector>

#include "host/pipeline/ordered.hpp"

namespace polybatch {

/// Calls function(begin, end, worker) for ranges of `step` indices that together cover 0 to `count`.
/// `announce` is that of Stages.
template <class Function>
void for_each_range(std::size_t count, std::size_t step, unsigned threads, Function function,
                    const std::function<void(int)>& announce = nullptr) {
  threads = std::clamp<std::size_t>((count + step - 1) / step, 1, threads);
  std::vector<std::size_t> begins(ordered_slots(threads));
  std::size_t next = 0;
  run_ordered(threads, {.take = [&](unsigned slot) { return (begins[slot] = step * next++) < count; },
                        .work =
                            [&](unsigned slot, unsigned worker) {
                              function(begins[slot], std::min(begins[slot] + step, count), worker);
                            },
                        .deliver = [](unsigned) { return true; },
                        .announce = announce});
}

}  // namespace polybatch
