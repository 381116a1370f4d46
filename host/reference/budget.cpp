#include "host/reference/budget.hpp"

#include <algorithm>

namespace polybatch::reference {

double Budget::granted(double worked) { return std::max(kShare * worked, (kFloor + kShare * worked) / 2); }

void Budget::earn(double seconds) {
  const std::lock_guard lock(mutex_);
  const double income = granted(worked_ + seconds) - granted(worked_);
  worked_ += seconds;
  // Many threads earn faster than the clock runs, and one of them must not spend all their savings at once.
  const double most =
      kShare * worked_ <= kFloor ? kFloor : std::max(kFloor, kShare * std::min(worked_, age_.seconds()));
  double &checks = balance(Claim::routine), &recomputation = balance(Claim::recompute);
  const double part = recomputing_ ? std::clamp(most / 2 - recomputation, 0.0, income / 2) : 0;
  recomputation += part;
  checks = std::min(checks + income - part, most);
}

double Budget::limit(Claim claim) {
  if (claim == Claim::recompute && !recomputing_) {
    recomputing_ = true;
    balance(claim) = std::max(balance(Claim::routine), 0.0) / 2;
    balance(Claim::routine) -= balance(claim);
  }
  return balance(claim) + (claim == Claim::first ? std::max(kFloor - granted(worked_), 0.0) : 0);
}

double Budget::available(Claim claim) {
  const std::lock_guard lock(mutex_);
  return limit(claim);
}

bool Budget::reserve(double seconds, Claim claim) {
  const std::lock_guard lock(mutex_);
  if (seconds > limit(claim)) return false;
  balance(claim) -= seconds;
  return true;
}

void Budget::charge(double seconds, Claim claim) {
  const std::lock_guard lock(mutex_);
  balance(claim) -= seconds;
}

}  // namespace polybatch::reference
