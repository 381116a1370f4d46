// Checks results of an operation: all of them on the reference path, or as many as the budget pays for.
#pragma once
#include <unordered_set>

#include "host/ops/method.hpp"
#include "host/reference/budget.hpp"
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

/// Serves one thread, whose time between checks it credits to the budget of the devices.
class Verifier {
 public:
  Verifier(const Operation& operation, Verify verify, Devices& devices, Environment& environment)
      : operation_(operation), verify_(verify), devices_(devices), environment_(environment) {}

  /// For the batch that the environment has just computed. Throws Mismatch.
  void check(const Records& records, const Results& results);
  /// Call after a pause that is no part of the run, lest it count towards the budget.
  void resume() { since_check_ = {}; }
  /// How many records have been checked so far.
  std::uint64_t verified() const { return verified_; }

 private:
  struct Computed {
    const Records& records;
    const Results& results;
    unsigned routes;
  };

  void compare(const Computed& batch, std::size_t i, RecordFunction* function, const char* name);
  void check_on_reference(const Computed& batch, std::size_t i);
  [[noreturn]] void fail(const Computed& batch, std::size_t i, const std::string& objection);
  bool check_if_affordable(const Computed& batch, std::size_t i, reference::Claim claim);
  void check_sample(const Computed& batch, double earned);
  void check_new_kinds(const Computed& batch);
  void check_scattered(const Computed& batch);

  const Operation& operation_;
  Verify verify_;
  Devices& devices_;
  Environment& environment_;
  std::uint64_t verified_ = 0;
  std::vector<PolyView> operands_;
  Results expected_;

  Stopwatch since_check_;
  double unreported_ = 0;  // time that the budget has yet to be told of
  bool refused_ = false;   // whether it refused the last check
  Random random_{0};

  // What has been checked lately. It is forgotten whenever the time worked has doubled.
  double worked_ = 0, forget_at_ = 0.1;
  double survey_credit_ = 0;
  unsigned surveyed_routes_ = 0;  // a bit for each set of routes
  std::unordered_set<Word> checked_kinds_;
  std::vector<std::size_t> firsts_;  // the records of this batch that were checked for their kind, ascending
};

}  // namespace polybatch
