// Carries rejections across chunks: once a candidate has failed, its reciprocal needs no test when its turn
// comes. This halves a search for trinomials of high degree, whose chunks hold only a few tests each.
#pragma once
#include <mutex>
#include <set>

#include "host/core/poly.hpp"

namespace polybatch::search {

/// Thread-safe.
class RejectedReciprocals {
 public:
  /// Below this degree a test is too quick to gain, and a chunk holds both of most pairs.
  static constexpr std::int64_t kLeastDegree = 512;

  void add(PolyView f) {
    const std::lock_guard lock(mutex_);
    if (polys_.size() * f.size() < kMostWords) polys_.insert(to_poly(f));
  }

  /// Whether f was added. It is then forgotten.
  bool take(const Poly& f) {
    const std::lock_guard lock(mutex_);
    return polys_.erase(f) > 0;
  }

 private:
  static constexpr std::size_t kMostWords = 1 << 20;

  std::mutex mutex_;
  std::set<Poly> polys_;
};

}  // namespace polybatch::search
