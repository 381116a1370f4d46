#include "host/reference/budget.hpp"

#include <algorithm>
#include <utility>

namespace polybatch::reference {

double Budget::granted(double worked) { return std::max(kShare * worked, (kFloor + kShare * worked) / 2); }

void Budget::earn(double seconds) {
  const std::lock_guard lock(mutex_);
  double income = granted(worked_ + seconds) - granted(worked_);
  worked_ += seconds;
  // Many threads earn faster than the clock runs, and one of them must not spend all their savings at once.
  if (kShare * worked_ > kFloor) most_ = std::max(kFloor, kShare * std::min(worked_, age_.seconds()));
  if (double& savings = balance(Claim::first); savings < 0)
    balance(Claim::routine) += std::exchange(savings, 0);
  const auto pay = [&](Claim claim, double part, double ceiling) {
    const double paid = std::clamp(ceiling - balance(claim), 0.0, part * income);
    balance(claim) += paid;
    income -= paid;
  };
  if (recomputing_) pay(Claim::recompute, 0.5, most_ / 2);
  pay(Claim::first, kSavedForFirsts, most_);
  pay(Claim::routine, 1, most_);
}

double Budget::limit(Claim claim) {
  if (claim == Claim::recompute && !recomputing_) {
    recomputing_ = true;
    balance(claim) = std::max(balance(Claim::routine), 0.0) / 2;
    balance(Claim::routine) -= balance(claim);
  }
  if (claim == Claim::recompute) return balance(claim);
  if (claim == Claim::routine) return balance(claim) + std::min(balance(Claim::first), 0.0);
  return std::min(balance(Claim::routine) + balance(claim) + std::max(kFloor - granted(worked_), 0.0), most_);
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
