// Checks a chunk on the reference path: that its results qualify, and that what it rejected does not.
#pragma once
#include "host/ops/evaluator.hpp"
#include "host/reference/sampler.hpp"
#include "host/search/mirror.hpp"
#include "host/search/workers.hpp"

namespace polybatch::search {

/// An auditor serves one thread.
class Auditor {
 public:
  Auditor(const Options& options, GroupOrders& groups)
      : options_(options), groups_(groups), mirror_(options.field) {}

  /// The reference path's verdict on a polynomial of degree n.
  bool qualifies(std::int64_t n, PolyView f) const;
  /// Returns how many of the results it checked. Throws VerificationError.
  Word check(const Task& task, const PolyList& found, Verify verify);

 private:
  void check_result(std::int64_t n, PolyView f) const;
  void check_position(const Task& task, Word offset, const PolyList& found);
  [[noreturn]] void fail(PolyView f, bool listed) const;

  const Options& options_;
  GroupOrders& groups_;
  reference::Sampler sampler_;
  SplitMix random_{0};
  Mirror mirror_;
  Space::Scratch scratch_;
  Poly candidate_;
};

}  // namespace polybatch::search
