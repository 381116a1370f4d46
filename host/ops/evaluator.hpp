// Computes one operation on batches of records, and has the results checked.
#pragma once
#include "host/ops/verifier.hpp"

namespace polybatch {

/// An evaluator serves one thread.
class Evaluator {
 public:
  Evaluator(const Operation& operation, const Domain& domain, Verify verify, Devices& devices)
      : operation_(operation),
        devices_(devices),
        environment_(domain, devices),
        verifier_(operation, verify, devices, environment_) {
    devices.recompute_samples(verify != Verify::none);
  }

  /// Replaces `results`. Each record must have a number of operands that the operation allows.
  void run(const Records& records, Results& results);
  /// Call after a pause that is no part of the run, lest it count towards the budget of checks.
  void resume() { verifier_.resume(); }

  const Options& options() const { return environment_.options; }
  std::uint64_t verified() const { return verifier_.verified(); }

 private:
  std::vector<Rejection> screen(const Records& records);

  const Operation& operation_;
  Devices& devices_;
  Environment environment_;
  Verifier verifier_;
  Records screened_;
};

/// The cause for which a record whose last operand is 0 is rejected.
std::string division_by_zero(const Operation& operation);

}  // namespace polybatch
