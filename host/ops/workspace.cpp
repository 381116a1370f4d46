#include "host/ops/workspace.hpp"

#include <fmt/format.h>

namespace polybatch {

void gather(const Records& records, std::size_t record, std::vector<PolyView>& operands) {
  operands.resize(records.count(record));
  for (std::size_t k = 0; k < operands.size(); ++k) operands[k] = records.at(record, k);
}

void append(Results& results, PolyView f) {
  results.polys.polys.push(f);
  results.polys.close(1);
}

void append(Results& results, std::span<const Poly> polys) {
  for (const Poly& f : polys) results.polys.polys.push(f);
  results.polys.close(polys.size());
}

void append_roots(Results& results, Field field, const std::vector<Factor>& factors) {
  std::vector<std::pair<Word, std::int64_t>> roots;
  for (const Factor& factor : factors)
    if (degree(field, factor.poly) == 1)
      roots.emplace_back((field.p() - coefficient(field, factor.poly, 0)) % field.p(), factor.multiplicity);
  std::ranges::sort(roots);
  std::string text;
  for (const auto& [root, multiplicity] : roots)
    text += fmt::format("{}{}:{}", text.empty() ? "" : " ", root, multiplicity);
  results.texts.push_back(text.empty() ? "none" : text);
}

void reject_too_large(Results& results) {
  results.rejections.push_back({results.polys.size(), "the result would pass the limit of degree 2^20"});
  append(results, PolyView());
}

void reject_roots_of_zero(Results& results) {
  results.rejections.push_back(
      {results.texts.size(), "every element is a root of the zero polynomial; give one that is not 0"});
  results.texts.emplace_back();
}

bool product_is_too_large(Field field, Operands operands) {
  std::int64_t total = 0;
  for (const PolyView f : operands) {
    if (f.empty()) return false;
    total += degree(field, f);
  }
  return total > kMaxDegree;
}

void note_unfactored(Workspace& workspace, std::int64_t n, Results& results) {
  const std::string opening = fmt::format("{}^{} - 1 ", workspace.field.p(), n);
  if (std::ranges::any_of(results.notes, [&](const std::string& note) { return note.starts_with(opening); }))
    return;
  results.notes.push_back(unfactored_note(workspace.field, n, workspace.groups.of_degree(n)));
}

}  // namespace polybatch
