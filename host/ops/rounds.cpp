// The operations with any number of operands. Each round gives the engine pairs from every record at once.
#include <numeric>

#include "host/libraries/arithmetic.hpp"
#include "host/ops/batch.hpp"
#include "host/ops/workspace.hpp"

namespace polybatch::batch {
namespace {

/// Halves every record with combine(pairs, results) until one polynomial is left of each.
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

/// 0 in place of an lcm past the degree limit: it stays 0 in later rounds, and costs nothing there.
Poly lcm_within_limit(const Workspace& w, PolyView f, PolyView g, PolyView d) {
  const Field field = w.field;
  if (f.empty() || g.empty() || degree(field, f) + degree(field, g) - degree(field, d) > kMaxDegree)
    return {};
  if (degree(field, d) == 0) return libraries::monic(field, w.engine.mul(f, g));
  return libraries::monic(field, w.engine.mul(libraries::divmod(field, f, d)[0], g));
}

bool has_zero(Operands operands) { return std::ranges::any_of(operands, &PolyView::empty); }

/// A balanced tree keeps the operands of each product alike in size.
Poly product(const Engine& engine, Operands operands) {
  if (operands.size() == 1) return to_poly(operands[0]);
  if (operands.size() == 2) return engine.mul(operands[0], operands[1]);
  const std::size_t half = operands.size() / 2;
  return engine.mul(product(engine, operands.first(half)), product(engine, operands.subspan(half)));
}

}  // namespace

void gcd(Workspace& w, const Records& records, Results& results) {
  reduce(records, results.polys.polys,
         [&](const PolyList& pairs, PolyList& gcds) { w.engine.gcd(pairs, gcds); });
  results.polys.close(1, records.size());
}

void lcm(Workspace& w, const Records& records, Results& results) {
  PolyList multiples;
  reduce(records, multiples, [&](const PolyList& pairs, PolyList& lcms) {
    w.engine.gcd(pairs, w.polys);
    lcms.clear();
    for (std::size_t i = 0; i < w.polys.size(); ++i)
      lcms.push(lcm_within_limit(w, pairs[2 * i], pairs[2 * i + 1], w.polys[i]));
  });
  std::vector<PolyView> operands;
  for (std::size_t i = 0; i < records.size(); ++i) {
    gather(records, i, operands);
    if (multiples[i].empty() && !has_zero(operands))
      reject_too_large(results);
    else
      append(results, multiples[i]);
  }
}

void mul(Workspace& w, const Records& records, Results& results) {
  std::vector<PolyView> operands;
  for (std::size_t i = 0; i < records.size(); ++i) {
    gather(records, i, operands);
    if (product_is_too_large(w.field, operands))
      reject_too_large(results);
    else
      append(results, has_zero(operands) ? Poly() : product(w.engine, operands));
  }
}

// Round k finds d_k = s_k d_(k-1) + t_k f_k, from d_0 = f_0. The cofactor of f_k is then t_k times every
// later s, with t_0 = 1.
void xgcd(Workspace& w, const Records& records, Results& results) {
  if (records.arity() == 2) {
    w.engine.xgcd(records.polys, results.polys.polys);
    return results.polys.close(3, records.size());
  }
  std::vector<Poly> gcds(records.size()), s(records.polys.size()), t(records.polys.size());
  std::vector<std::size_t> active(records.size());
  std::iota(active.begin(), active.end(), 0);
  PolyList pairs;
  for (std::size_t k = 1; !active.empty(); ++k) {
    pairs.clear();
    for (const std::size_t i : active) {
      pairs.push(k == 1 ? records.at(i, 0) : PolyView(gcds[i]));
      pairs.push(records.at(i, k));
    }
    w.engine.xgcd(pairs, w.polys);
    for (std::size_t next = 0; const std::size_t i : active) {
      gcds[i] = to_poly(w.polys[next++]);
      s[records.start(i) + k] = to_poly(w.polys[next++]);
      t[records.start(i) + k] = to_poly(w.polys[next++]);
    }
    std::erase_if(active, [&](std::size_t i) { return records.count(i) == k + 1; });
  }

  for (std::size_t i = 0; i < records.size(); ++i) {
    const std::size_t first = records.start(i), last = records.start(i + 1) - 1;
    Poly later = std::move(s[last]);
    for (std::size_t k = last - 1; k > first; --k) {
      t[k] = w.engine.mul(t[k], later);
      later = w.engine.mul(s[k], later);
    }
    t[first] = std::move(later);
    results.polys.polys.push(gcds[i]);
    for (std::size_t k = first; k <= last; ++k) results.polys.polys.push(t[k]);
    results.polys.close(1 + records.count(i));
  }
}

}  // namespace polybatch::batch
