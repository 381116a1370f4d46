// xgcd: the gcd and its cofactors. Round k finds d_k = s_k d_(k-1) + t_k f_k, from d_0 = f_0. The cofactor of
// f_k is then t_k times every later s, with t_0 = 1.
#include <numeric>

#include "host/ops/table/row.hpp"

namespace polybatch::ops {

static void xgcd_batch(Environment& env, const Records& records, Results& results) {
  if (records.arity() == 2) {
    env.engine.xgcd(records.polys, results.values.polys);
    return results.values.close(3, records.size());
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
    env.engine.xgcd(pairs, env.polys);
    for (std::size_t next = 0; const std::size_t i : active) {
      gcds[i] = to_poly(env.polys[next++]);
      s[records.start(i) + k] = to_poly(env.polys[next++]);
      t[records.start(i) + k] = to_poly(env.polys[next++]);
    }
    std::erase_if(active, [&](std::size_t i) { return records.count(i) == k + 1; });
  }

  for (std::size_t i = 0; i < records.size(); ++i) {
    const std::size_t first = records.start(i), last = records.start(i + 1) - 1;
    Poly later = std::move(s[last]);
    for (std::size_t k = last - 1; k > first; --k) {
      t[k] = env.engine.mul(t[k], later);
      later = env.engine.mul(s[k], later);
    }
    t[first] = std::move(later);
    results.values.polys.push(gcds[i]);
    for (std::size_t k = first; k <= last; ++k) results.values.polys.push(t[k]);
    results.values.close(1 + records.count(i));
  }
}

static void xgcd_library(const Domain& domain, Operands a, Results& results) {
  auto first = libraries::xgcd(domain.field, a[0], a[1]);
  std::vector<Poly> all(std::make_move_iterator(first.begin()), std::make_move_iterator(first.end()));
  for (const PolyView f : a.subspan(2)) {
    const auto [d, s, t] = libraries::xgcd(domain.field, all[0], f);
    for (Poly& cofactor : std::span(all).subspan(1)) cofactor = libraries::mul(domain.field, cofactor, s);
    all[0] = d;
    all.push_back(t);
  }
  results.append(all);
}

static void xgcd_reference(const Domain& domain, Operands a, Results& results) {
  if (a.size() == 2) return results.append(reference::xgcd(domain.field, a[0], a[1]));
  results.append(reference::xgcd(domain.field, a));
}

Operation xgcd_row() {
  static const Method method{
      .batch = xgcd_batch,
      .library = xgcd_library,
      .reference = xgcd_reference,
      .seconds = cofactor_seconds,
      .rational =
          [](RationalOperands a) {
            const std::vector<RationalPoly> all = kRationals.xgcd(a);
            return RationalResults(all.begin(), all.end());
          },
      .width =
          [](std::span<const std::size_t> widths) {
            return widths.size() == 2 ? std::ranges::max(widths) : product_width(widths);
          },
      .coverage = {.draw = draw_pair,
                   .binary_reach = 2100,
                   .odd_reach = 1024,
                   .gpu = true,
                   .benchmarks = {{2, 63, 16384}, {2, 255, 4096}, {2, 1023, 1024, false}, {kP31, 64, 512}}}};
  return {.name = "xgcd",
          .summary = "The monic gcd d and cofactors with d = u*f + v*g + ...",
          .example = "-p 7 -e 'x^2 + 6; 2x + 5'",
          .operands = {{"f"}, {"g"}},
          .variadic = true,
          .results = {{"gcd"}, {"u"}, {"v"}},
          .result_per_operand = true,
          .method = &method};
}

}  // namespace polybatch::ops
