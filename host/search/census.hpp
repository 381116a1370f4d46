// All the primitive polynomials of a degree over GF(2), as a bitmap. Filling it from the unordered
// generator and reading it in order is several times faster than a scan, where the bitmap fits in memory.
#pragma once
#include <condition_variable>
#include <memory>
#include <mutex>

#include "host/engine/engine.hpp"

namespace polybatch::search {

class Census {
 public:
  explicit Census(int degree);
  ~Census();
  Census(const Census&) = delete;
  Census& operator=(const Census&) = delete;

  int degree() const { return degree_; }
  /// Returns once the bitmap is full. Every thread that calls it meanwhile shares in the work.
  void complete(Engine& engine, const GroupOrder& group, PolyList& scratch);
  /// Replaces `found` by the results among `count` monic polynomials from the one of rank `first`.
  void read(Word first, Word count, PolyList& found) const;

 private:
  void mark(const PolyList& polys);

  int degree_;
  // Bit i is for x^n + 4i + 1, with or without x: only one of the two has an odd weight.
  std::size_t bytes_;
  Word* bits_;

  std::mutex mutex_;
  std::condition_variable changed_;
  Word next_block_ = 0;
  unsigned busy_ = 0;
  std::exception_ptr failure_;
};

/// Keeps the census of the latest degree. Thread-safe.
class Censuses {
 public:
  /// Nothing unless the degree has one, or `begin` is set and the degree is worth one.
  std::shared_ptr<Census> of_degree(std::int64_t n, bool begin);

 private:
  std::mutex mutex_;
  std::shared_ptr<Census> latest_;
};

}  // namespace polybatch::search
