#include "host/ops/periods.hpp"

namespace polybatch::ops {
namespace {

const Method& order_method() {
  static const Method& method = *operation_named("order").method;
  return method;
}

Word period_at(const Results& results, std::size_t record) {
  const PolyView order = results.values.at(record, 0);
  return order.size() == 1 ? order[0] : 0;
}

}  // namespace

void periods(Environment& environment, const Records& records, std::vector<Word>& orders) {
  Results results;
  if (records.size() > 0) run_batch(order_method(), environment, records, results);
  orders.resize(records.size());
  for (std::size_t i = 0; i < records.size(); ++i) orders[i] = period_at(results, i);
}

Word reference_period(const Domain& domain, PolyView f) {
  Results results;
  order_method().reference(domain, Operands{std::span(&f, 1)}, results);
  return period_at(results, 0);
}

}  // namespace polybatch::ops
