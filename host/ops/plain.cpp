#include "host/ops/plain.hpp"

#include <cmath>

#include "host/notation/radix.hpp"
#include "host/ops/workspace.hpp"
#include "host/reference/reference.hpp"

namespace polybatch::plain {
namespace {

Poly fold(Field field, Operands operands, Poly (*function)(Field, PolyView, PolyView)) {
  Poly result = to_poly(operands[0]);
  for (const PolyView f : operands.subspan(1)) result = function(field, result, f);
  return result;
}

bool x_has_period(Field field, const mpz_class& e, PolyView f) {
  const Poly x = field.binary() ? Poly{0b10} : Poly{0, 1};
  return reference::powmod(field, x, words_of(e), f) == reference::divmod(field, Poly{1}, f)[1];
}

}  // namespace

void gcd(Workspace& w, Operands a, Results& results) { append(results, fold(w.field, a, reference::gcd)); }

void lcm(Workspace& w, Operands a, Results& results) {
  const Poly multiple = fold(w.field, a, reference::lcm);
  if (degree(w.field, multiple) > kMaxDegree) return reject_too_large(results);
  append(results, multiple);
}

void xgcd(Workspace& w, Operands a, Results& results) { append(results, reference::xgcd(w.field, a)); }

void mul(Workspace& w, Operands a, Results& results) {
  if (product_is_too_large(w.field, a)) return reject_too_large(results);
  append(results, fold(w.field, a, reference::mul));
}

void divmod(Workspace& w, Operands a, Results& results) {
  append(results, reference::divmod(w.field, a[0], a[1]));
}

void mulmod(Workspace& w, Operands a, Results& results) {
  append(results, reference::mulmod(w.field, a[0], a[1], a[2]));
}

void powmod(Workspace& w, Operands a, Results& results) {
  append(results, reference::powmod(w.field, a[0], a[1], a[2]));
}

void invmod(Workspace& w, Operands a, Results& results) {
  if (const std::optional<Poly> inverse = reference::invmod(w.field, a[0], a[1]))
    return append(results, *inverse);
  results.polys.close(0);
}

void resultant(Workspace& w, Operands a, Results& results) {
  results.texts.push_back(std::to_string(reference::resultant(w.field, a[0], a[1])));
}

void derivative(Workspace& w, Operands a, Results& results) {
  append(results, reference::derivative(w.field, a[0]));
}

void discriminant(Workspace& w, Operands a, Results& results) {
  results.texts.push_back(std::to_string(reference::discriminant(w.field, a[0])));
}

void irreducible(Workspace& w, Operands a, Results& results) {
  results.verdicts.push_back(reference::irreducible(w.field, a[0]) ? Verdict::yes : Verdict::no);
}

void primitive(Workspace& w, Operands a, Results& results) {
  // The primes of p^n - 1 may take seconds to find, and a reducible polynomial has no need of them.
  if (!reference::irreducible(w.field, a[0])) return results.verdicts.push_back(Verdict::no);
  const std::int64_t n = degree(w.field, a[0]);
  results.verdicts.push_back(reference::primitive(w.field, a[0], w.groups.of_degree(n)));
  if (results.verdicts.back() == Verdict::unknown) note_unfactored(w, n, results);
}

void order(Workspace& w, Operands a, Results& results) {
  if (coefficient(w.field, a[0], 0) == 0) return results.texts.push_back("none");
  mpz_class period = 1;
  bool known = true;
  for (const Factor& factor : reference::factor(w.field, a[0]).factors) {
    const std::int64_t n = degree(w.field, factor.poly);
    if (const std::optional<mpz_class> e = reference::order(w.field, factor.poly, w.groups.of_degree(n))) {
      period = ::lcm(period, *e);
    } else {
      known = false;
      note_unfactored(w, n, results);
    }
  }
  // Repeated factors can only bring in powers of p.
  while (known && !x_has_period(w.field, period, a[0])) period *= w.field.p();
  results.texts.push_back(known ? period.get_str() : "unknown");
}

void factor(Workspace& w, Operands a, Results& results) {
  results.factorisations.push_back(reference::factor(w.field, a[0]));
}

void squarefree(Workspace& w, Operands a, Results& results) {
  results.factorisations.push_back(reference::squarefree(w.field, a[0]));
}

void roots(Workspace& w, Operands a, Results& results) {
  if (a[0].empty()) return reject_roots_of_zero(results);
  append_roots(results, w.field, reference::factor(w.field, a[0]).factors);
}

double euclid_seconds(Field field, Operands a) {
  std::int64_t total = 0, least = a.size() > 1 ? kMaxDegree : 0;
  for (const PolyView f : a) {
    total += degree(field, f);
    least = std::min(least, degree(field, f));
  }
  const double steps = std::max<double>(a.size() - 1, 1);
  return steps * steps * reference::euclid_seconds(field, total - least);
}

double powmod_seconds(Field field, Operands a) {
  return reference::euclid_seconds(field, degree(field, a[0])) +
         reference::powmod_seconds(field, degree(field, a[2]),
                                   static_cast<double>(degree(Field(), a[1]) + 1));
}

double irreducible_seconds(Field field, Operands a) {
  return reference::irreducible_seconds(field, degree(field, a[0]));
}

double factor_seconds(Field field, Operands a) { return 4 * irreducible_seconds(field, a); }

double order_seconds(Field field, Operands a) {
  // Few numbers of b bits have more than sqrt(b) primes, and asking for the real count could start to factor.
  const std::int64_t n = std::max<std::int64_t>(degree(field, a[0]), 0);
  const auto primes = static_cast<std::size_t>(1 + std::sqrt(static_cast<double>(n) * std::log2(field.p())));
  return irreducible_seconds(field, a) + reference::primitive_seconds(field, n, primes);
}

}  // namespace polybatch::plain
