// The table. Each row is in the file of its name, beside this one.
#include "host/notation/characters.hpp"
#include "host/ops/method.hpp"
#include "polybatch/error.hpp"

namespace polybatch {

// In the order of --help.
#define POLYBATCH_OPERATIONS(ROW) \
  ROW(gcd)                        \
  ROW(lcm)                        \
  ROW(xgcd)                       \
  ROW(add)                        \
  ROW(mul)                        \
  ROW(divmod)                     \
  ROW(mulmod)                     \
  ROW(powmod)                     \
  ROW(invmod)                     \
  ROW(resultant)                  \
  ROW(derivative)                 \
  ROW(discriminant)               \
  ROW(irreducible)                \
  ROW(primitive)                  \
  ROW(order)                      \
  ROW(factor)                     \
  ROW(squarefree)                 \
  ROW(roots)                      \
  ROW(minpoly)                    \
  ROW(lfsr)                       \
  ROW(charpoly)                   \
  ROW(decompose)                  \
  ROW(distance)                   \
  ROW(convert)                    \
  ROW(shared)

namespace ops {
#define POLYBATCH_DECLARE(name) Operation name##_row();
POLYBATCH_OPERATIONS(POLYBATCH_DECLARE)
}  // namespace ops

std::span<const Operation> operations() {
#define POLYBATCH_CALL(name) ops::name##_row(),
  static const Operation table[] = {POLYBATCH_OPERATIONS(POLYBATCH_CALL)};
  return table;
}

const Operation& operation_named(std::string_view name) {
  for (const Operation& operation : operations())
    if (operation.name == name) return operation;
  throw InputError("there is no operation named " + excerpt(name));
}

std::string Operation::record() const {
  std::string text;
  for (const Parameter& operand : operands)
    text += operand.optional ? "[" + operand.name + ";] "
                             : operand.name + (&operand == &operands.back() ? "" : "; ");
  return variadic ? text + "; ..." : text;
}

std::vector<Parameter> results_of(const Operation& operation, Field field, const Options& options,
                                  std::size_t operands) {
  const auto chosen = operation.method->results;
  std::vector<Parameter> results = chosen != nullptr ? chosen(field, options) : operation.results;
  const Parameter last = results.back();
  for (std::size_t k = operation.operands.size(); operation.result_per_operand && k < operands; ++k)
    results.push_back({column_name({last.name}, k + 1 - operation.operands.size()), last.kind});
  return results;
}

}  // namespace polybatch
