// Checks a chunk on the reference path: that its results qualify, and that what it rejected does not.
#pragma once
#include "host/ops/evaluator.hpp"
#include "host/reference/budget.hpp"
#include "host/search/crc_audit.hpp"
#include "host/search/reciprocal.hpp"
#include "host/search/workers.hpp"

namespace polybatch::search {

/// An auditor serves one thread.
class Auditor {
 public:
  Auditor(const Options& options, GroupOrders& groups, reference::Budget& budget)
      : options_(options), groups_(groups), budget_(budget), reciprocal_(options.field) {}

  /// The reference path's verdict on a polynomial of degree n.
  bool qualifies(std::int64_t n, PolyView f) const;
  /// Returns how many of the results it checked. `routes` are those that computed them. Throws
  /// VerificationError.
  Word check(const WorkUnit& unit, const PolyList& found, Verify verify, unsigned routes);

 private:
  enum class Judge { reference, library };

  bool qualifies(std::int64_t n, PolyView f, Judge judge) const;
  void confirm(std::int64_t n, PolyView f, bool listed, Judge judge);
  bool confirm_if_affordable(std::int64_t n, PolyView f, bool listed, reference::Claim claim,
                             unsigned routes);
  bool is_left_out(const WorkUnit& unit, Word offset, const PolyList& found);
  Word check_sample(const WorkUnit& unit, const PolyList& found, unsigned routes);

  const Options& options_;
  GroupOrders& groups_;
  reference::Budget& budget_;
  Stopwatch since_check_;
  Word positions_due_ = 0;  // before the next result of a sample
  SplitMix random_{0};
  Reciprocal reciprocal_;
  std::optional<CrcAudit> crc_;
  Space::Scratch scratch_;
  Poly candidate_;
};

}  // namespace polybatch::search
