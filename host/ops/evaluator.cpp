#include "host/ops/evaluator.hpp"

namespace polybatch {

std::string division_by_zero(const Operation& operation) {
  return "division by zero: the last operand of '" + operation.record() + "' must not be 0";
}

/// The records that divide by 0. If there are any, they divide by 1 in the copy `screened_`.
std::vector<Rejection> Evaluator::screen(const Records& records) {
  std::vector<Rejection> rejections;
  const std::size_t arity = records.arity();
  for (std::size_t i = 0; operation_.method->divides && i < records.size(); ++i)
    if (records.polys[(i + 1) * arity - 1].empty()) rejections.push_back({i, division_by_zero(operation_)});
  if (rejections.empty()) return {};
  screened_.clear();
  for (std::size_t i = 0; i < records.size(); ++i) {
    for (std::size_t k = 0; k + 1 < arity; ++k) screened_.polys.push(records.at(i, k));
    const PolyView divisor = records.at(i, arity - 1);
    divisor.empty() ? screened_.polys.push_word(1) : screened_.polys.push(divisor);
    if (records.negative(i)) screened_.mark_negative();
    screened_.close(arity);
  }
  return rejections;
}

void Evaluator::run(const Records& records, Results& results) {
  results.clear();
  if (records.size() == 0) return;
  std::vector<Rejection> divisions_by_zero = screen(records);
  const Records& solvable = divisions_by_zero.empty() ? records : screened_;
  if (devices_.kind() == DeviceKind::reference) {
    run_each(operation_.method->reference, environment_, solvable, results);
  } else {
    run_batch(*operation_.method, environment_, solvable, results);
    verifier_.check(solvable, results);
  }
  if (!divisions_by_zero.empty()) results.rejections = std::move(divisions_by_zero);
}

}  // namespace polybatch
