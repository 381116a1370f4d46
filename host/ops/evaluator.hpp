// Computes one operation on batches of records, and checks the results on the reference path.
#pragma once
#include <memory>

#include "host/engine/engine.hpp"
#include "host/ops/operation.hpp"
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

/// An evaluator serves one thread.
class Evaluator {
 public:
  Evaluator(const Operation& operation, Field field, Verify verify, Devices& devices, GroupOrders& groups,
            unsigned worker = 0);
  ~Evaluator();

  /// Replaces `results`. Each record must have a number of operands that the operation allows.
  void run(const Records& records, Results& results);
  /// Call after a pause that is no part of the run, lest it count towards the budget of Verify::sample.
  void resume();
  /// How many records have been checked so far.
  std::uint64_t verified() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace polybatch
