// What the rows of the table are written with.
#pragma once
#include "host/libraries/arithmetic.hpp"
#include "host/libraries/factoring.hpp"
#include "host/ops/draws.hpp"
#include "host/ops/estimates.hpp"
#include "host/ops/rationals.hpp"
#include "host/reference/reference.hpp"

namespace polybatch::ops {

/// The RecordFunction of function(field, operands...).
template <auto function>
void direct(const Domain& domain, Operands a, Results& results) {
  if constexpr (std::is_invocable_v<decltype(function), Field, PolyView>)
    results.append(function(domain.field, a[0]));
  else if constexpr (std::is_invocable_v<decltype(function), Field, PolyView, PolyView>)
    results.append(function(domain.field, a[0], a[1]));
  else
    results.append(function(domain.field, a[0], a[1], a[2]));
}

/// Combines any number of operands from the left.
inline Poly fold(Field field, Operands operands, Poly (*function)(Field, PolyView, PolyView)) {
  Poly result = function(field, operands[0], operands[1]);
  for (const PolyView f : operands.subspan(2)) result = function(field, result, f);
  return result;
}

template <auto function>
void folded(const Domain& domain, Operands operands, Results& results) {
  results.append(fold(domain.field, operands, function));
}

/// Halves every record with combine(pairs, results) until one polynomial is left of each. A round takes the
/// pairs of all the records at once.
template <class Combine>
void reduce(const Records& records, PolyList& reduced, Combine combine) {
  if (records.arity() == 2) return combine(records.polys, reduced);
  Records current, next;
  PolyList pairs, combined;
  for (const Records* from = &records; from->polys.size() > from->size(); from = &current) {
    pairs.clear();
    for (std::size_t i = 0; i < from->size(); ++i)
      for (std::size_t k = 0; k < from->count(i) / 2 * 2; ++k) pairs.push(from->at(i, k));
    combine(pairs, combined);
    next.clear();
    for (std::size_t i = 0, taken = 0; i < from->size(); ++i) {
      const std::size_t count = from->count(i);
      for (std::size_t k = 0; k < count / 2; ++k) next.polys.push(combined[taken++]);
      if (count % 2 == 1) next.polys.push(from->at(i, count - 1));
      next.close((count + 1) / 2);
    }
    std::swap(current, next);
  }
  std::swap(reduced, current.polys);
}

/// The Method::width of results as long as a product of the operands.
inline std::size_t product_width(std::span<const std::size_t> widths) {
  std::size_t sum = 0;
  for (const std::size_t width : widths) sum += width;
  return sum;
}
inline std::size_t last_width(std::span<const std::size_t> widths) { return widths.back(); }
inline std::size_t one_word(std::span<const std::size_t> /*widths*/) { return 1; }

inline bool has_zero(Operands a) {
  return std::ranges::any_of(a, [](PolyView f) { return f.empty(); });
}

inline void reject_too_large(Results& results) {
  results.reject("the result would pass the limit of degree 2^20");
  results.append(PolyView());
}

/// Notes, once for a batch, that an answer hangs on the unfactored part of p^n - 1.
inline void note_unfactored(const Domain& domain, std::int64_t n, Results& results) {
  const std::string opening = std::to_string(domain.field.p()) + "^" + std::to_string(n) + " - 1 ";
  if (std::ranges::none_of(results.notes, [&](const std::string& note) { return note.starts_with(opening); }))
    results.notes.push_back(unfactored_note(domain.field, n, domain.groups.of_degree(n)));
}

}  // namespace polybatch::ops
