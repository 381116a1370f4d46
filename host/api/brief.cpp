// What a binding may know of a call before it makes it.
#include <bit>

#include "host/api/rows.hpp"
#include "host/api/state.hpp"

namespace polybatch {
namespace {

// A larger batch takes far longer than a thread takes to start.
constexpr std::size_t kBriefWords = 1 << 12;
// On the reference path, which is the slowest that can be chosen.
constexpr double kBriefSeconds = 0.25;
// Up to this size, p^n - 1 is factored in milliseconds.
constexpr std::int64_t kBriefGroupBits = 128;

}  // namespace

bool takes_data_set(const Operation& operation) { return operation.method->data_set; }
bool needs_factors(const Operation& operation) { return operation.method->needs_factors; }

bool Context::brief(std::string_view name, const std::vector<Operand>& operands) {
  const Operation& operation = operation_named(name);
  const Method& method = *operation.method;
  api::check_operand_count(operation, operands.size());
  // With a `check`, the estimate is that of the check, and says nothing of the work.
  if (method.seconds == nullptr || method.check != nullptr || state_->devices.on_gpu()) return false;
  const std::size_t rows = api::records_of(operands);
  const std::size_t width = std::ranges::max(operands, {}, &Operand::width).width;
  if (rows == 0) return true;
  if (width > kBriefWords / rows) return false;

  const Field field = state_->field;
  Records& records = state_->workers[0].records;
  api::interleave(field, operation, operands, 0, rows, records);
  const int bits = std::bit_width(field.p() - 1);
  std::vector<PolyView> views;
  double seconds = 0;
  for (std::size_t i = 0; i < rows && seconds < kBriefSeconds; ++i) {
    const Operands record = gather(records, i, views);
    if (method.needs_factors && degree(field, record.back()) * bits > kBriefGroupBits) return false;
    seconds += method.seconds(field, record);
  }
  return seconds < kBriefSeconds;
}

}  // namespace polybatch
