// Checks results of an operation on the reference path.
#pragma once
#include "host/ops/method.hpp"
#include "host/reference/sampler.hpp"
#include "polybatch/error.hpp"

namespace polybatch {

enum class Verify { none, sample, all };

/// Throws InputError.
Verify verify_named(std::string_view name);

/// A wrong result. The message shows the input and both answers.
class Mismatch : public VerificationError {
 public:
  Mismatch(std::size_t index, const std::string& message) : VerificationError(message), record(index) {}
  std::size_t record;  // within the batch
};

/// Serves one thread.
class Verifier {
 public:
  Verifier(const Operation& operation, Verify verify, Devices& devices, Environment& environment)
      : operation_(operation), verify_(verify), devices_(devices), environment_(environment) {}

  /// Throws Mismatch.
  void check(const Records& records, const Results& results);
  /// How many records have been checked so far.
  std::uint64_t verified() const { return verified_; }

 private:
  void check_record(const Records& records, const Results& results, std::size_t i);

  const Operation& operation_;
  Verify verify_;
  Devices& devices_;
  Environment& environment_;
  reference::Sampler sampler_;
  std::uint64_t verified_ = 0;
  Word position_ = 0;  // where in its batch the next sample starts
  std::vector<PolyView> operands_;
  Results expected_;
};

}  // namespace polybatch
