// The part of an audit that concerns distances. A listed CRC meets a plain count, and for one that was left
// out the exact test must give an error that the reference path confirms.
#pragma once
#include "host/crc/distance.hpp"
#include "host/crc/multiples.hpp"
#include "host/ops/method.hpp"
#include "host/search/options.hpp"

namespace polybatch::search {

/// Serves one thread.
class CrcAudit {
 public:
  explicit CrcAudit(GroupOrders& groups);

  /// Sets what the next checks hold polynomials to, and whether they are those of --verify all.
  void begin(Requirement requirement, bool thorough);
  /// An estimate of confirm() at degree n.
  double seconds(std::int64_t n, bool listed) const;
  /// Throws VerificationError.
  void confirm(PolyView f, bool listed);

 private:
  Domain domain_;
  crc::Multiples multiples_;
  crc::Distances distances_;
  Requirement requirement_;
  double count_seconds_ = 0;
};

}  // namespace polybatch::search
