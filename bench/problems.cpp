#include "bench/problems.hpp"

#include <stdexcept>

#include "host/libraries/arithmetic.hpp"
#include "tests/support/random.hpp"

namespace polybatch::bench {

Problems::Problems(Task task, Field field, int degree, std::size_t count, const DeviceChoice& choice,
                   Word seed)
    : task_(task),
      field_(field),
      degree_(degree),
      devices_(choice),
      engine_(field, devices_),
      groups_(field) {
  testing::Random random(seed << 32 | degree);
  const auto monic = [&] { return libraries::monic(field, random.poly(field, degree)); };
  while (task == Task::order && records_.size() < count) {
    polys_.clear();
    for (int i = 0; i < 4096; ++i) polys_.push(monic());
    engine_.irreducible(polys_, verdicts_);
    for (std::size_t i = 0; i < polys_.size() && records_.size() < count; ++i)
      if (verdicts_[i] == Verdict::yes) records_.push(polys_[i]);
  }
  const bool modular = task == Task::invmod || task == Task::mulmod || task == Task::powmod;
  for (std::size_t i = 0; i < count && task != Task::order; ++i) {
    if (task != Task::irreducible) records_.push(random.poly(field, modular ? degree - 1 : degree));
    if (task == Task::mulmod) records_.push(random.poly(field, degree - 1));
    if (task == Task::powmod) records_.push(random.poly(Field(), 63));
    records_.push(task == Task::irreducible ? monic() : random.poly(field, degree));
  }
  solve();
}

std::size_t Problems::solve() {
  switch (task_) {
    case Task::gcd: engine_.gcd(records_, polys_); break;
    case Task::xgcd: engine_.xgcd(records_, polys_); break;
    case Task::invmod: engine_.invmod(records_, polys_, verdicts_); break;
    case Task::resultant: engine_.resultant(records_, words_); break;
    case Task::mulmod: engine_.mulmod(records_, polys_); break;
    case Task::powmod: engine_.powmod(records_, polys_); break;
    case Task::irreducible: engine_.irreducible(records_, verdicts_); break;
    case Task::order: engine_.order(records_, groups_, orders_); break;
  }
  return records_.size() / operands_of(task_);
}

Poly Problems::answer(std::size_t record) const {
  switch (task_) {
    case Task::xgcd: return to_poly(polys_[3 * record + 2]);
    case Task::resultant: return words_of(words_[record]);
    case Task::irreducible: return words_of(verdicts_[record] == Verdict::yes ? 1 : 0);
    case Task::order: return words_of(orders_[record].value_or(0));
    default: return to_poly(polys_[record]);
  }
}

Contender Problems::checked_library(const std::string& name, std::size_t count) {
  const GroupOrder group = task_ == Task::order ? groups_.of_degree(degree_) : GroupOrder();
  const Baseline baseline =
      (name == "ntl" ? ntl_baseline : flint_baseline)(task_, field_, records_, count, group);
  for (std::size_t i = 0; i < count; ++i) {
    baseline.solve(i);
    if (baseline.answer() != answer(i))
      throw std::runtime_error(name + " disagrees on record " + std::to_string(i));
  }
  return {name, [baseline, count] {
            for (std::size_t i = 0; i < count; ++i) baseline.solve(i);
            return count;
          }};
}

}  // namespace polybatch::bench
