#include "host/ops/results.hpp"

#include <fmt/ranges.h>

#include "host/core/matrix.hpp"
#include "host/core/sequence.hpp"

namespace polybatch {

const Rejection* Results::rejection(std::size_t record) const {
  const auto found = std::ranges::lower_bound(rejections, record, {}, &Rejection::record);
  return found != rejections.end() && found->record == record ? &*found : nullptr;
}

void Results::clear() {
  values.clear(), verdicts.clear(), factorisations.clear(), roots.clear(), bounds.clear();
  components.clear(), rejections.clear(), notes.clear();
}

void Results::append(std::span<const Poly> polys) {
  for (const Poly& f : polys) values.polys.push(f);
  values.close(polys.size());
}

void Results::append(const std::optional<Poly>& value, Verdict absent) {
  append(value ? PolyView(*value) : PolyView());
  append(value ? Verdict::yes : absent);
}

bool same_result(const Results& a, std::size_t i, const Results& b, std::size_t j) {
  if (a.rejection(i) != nullptr || b.rejection(j) != nullptr)
    return a.rejection(i) != nullptr && b.rejection(j) != nullptr;
  if (a.verdict(i) != b.verdict(j) || a.values.count(i) != b.values.count(j)) return false;
  for (std::size_t k = 0; k < a.values.count(i); ++k)
    if (compare(a.values.at(i, k), b.values.at(j, k)) != 0) return false;
  return (a.factorisations.empty() || a.factorisations[i] == b.factorisations[j]) &&
         (a.roots.empty() || a.roots[i] == b.roots[j]) && (a.bounds.empty() || a.bounds[i] == b.bounds[j]) &&
         (a.components.empty() || a.components[i] == b.components[j]);
}

void write_result(std::span<const Parameter> fields, const Results& results, std::size_t record, Rows& rows) {
  const Verdict verdict = results.verdict(record);
  if (fields[0].kind == ValueKind::verdict) return rows.verdict(verdict);
  if (verdict != Verdict::yes) return verdict == Verdict::no ? rows.none() : rows.unknown();
  for (std::size_t k = 0; k < std::max(fields.size(), results.values.count(record)); ++k) {
    switch (kind_at(fields, k)) {
      case ValueKind::polynomial: rows.poly(results.values.at(record, k)); break;
      case ValueKind::integer: rows.integer(results.values.at(record, k)); break;
      case ValueKind::verdict: rows.verdict(verdict); break;
      case ValueKind::factorisation: rows.factorisation(results.factorisations[record]); break;
      case ValueKind::roots: rows.roots(results.roots[record]); break;
      case ValueKind::bound:
      case ValueKind::bounds: rows.bounds(results.bounds[record]); break;
      case ValueKind::witnesses: rows.witnesses(results.bounds[record]); break;
      case ValueKind::components: rows.components(results.components[record]); break;
      case ValueKind::sequence:
      case ValueKind::matrix: break;  // only operands
    }
  }
}

std::string describe_result(Field field, std::span<const Parameter> fields, const Results& results,
                            std::size_t record) {
  if (const Rejection* rejection = results.rejection(record)) return "error: " + rejection->cause;
  const OutputOptions options{field};
  const Columns columns{{"result"}};
  Block block;
  Rows rows(options, columns, block);
  write_result(fields, results, record, rows);
  std::string text;
  for (const char c : block.bytes.view()) c == '\t' ? text += "; " : text += c;
  return text;
}

std::string describe_operands(Field field, const Operation& operation, Operands operands) {
  std::string text;
  for (std::size_t k = 0; k < operands.size(); ++k) {
    if (k > 0) text += "; ";
    const PolyView operand = operands[k];
    switch (kind_at(operation.operands, k)) {
      case ValueKind::integer:
        text += (operands.negative ? "-" : "") + format_poly(Field(), operand, Notation::integer);
        break;
      case ValueKind::sequence:
        text += fmt::format("{}", unpack_elements(field, operand, length_of(field, operand)));
        break;
      case ValueKind::matrix: text += fmt::format("{}", MatrixView(field, operand).rows()); break;
      default: text += format_poly(field, operand);
    }
  }
  return text;
}

}  // namespace polybatch
