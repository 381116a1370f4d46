// Jobs whose results on a GPU are compared with those on the CPU, which the engine's own tests check.
#pragma once
#include <vector>

#include "host/engine/engine.hpp"
#include "tests/support/engine_checks.hpp"
#include "tests/support/random.hpp"

namespace polybatch::testing {

using Listing = std::vector<Poly>;

inline DeviceChoice choice_of(DeviceKind kind) {
  return {.kind = kind, .force_kernels = true, .gpu_after_seconds = 0, .wait_for_gpus = true};
}

inline Listing listing(const PolyList& polys) {
  Listing all;
  for (std::size_t i = 0; i < polys.size(); ++i) all.push_back(to_poly(polys[i]));
  return all;
}

inline PolyList random_polys(Field field, int n, std::size_t count) {
  Random random(count);
  PolyList polys;
  for (std::size_t i = 0; i < count; ++i) polys.push(random.poly(field, n));
  return polys;
}

/// The results of one job of each kind, on `count` records of degree n and a window of `window` candidates.
inline Listing every_job(Devices& devices, Field field, int n, std::size_t count, Word window) {
  Engine engine(field, devices);
  GroupOrders groups(field);
  PolyList all, results;
  engine.xgcd(random_polys(field, n, 2 * count), all);
  engine.mulmod(random_polys(field, n, 3 * count), results);
  all.append(results);
  std::vector<Verdict> verdicts;
  engine.irreducible(random_polys(field, n, count), verdicts);
  for (const Verdict verdict : verdicts) all.push_word(static_cast<Word>(verdict));
  engine.scan(monomial(field, n), window, &groups.of_degree(n), results);
  all.append(results);
  if (field.binary() && unordered_blocks(n) != 0) {
    engine.unordered(n, 0, count / 32 + 1, groups.of_degree(n), results);
    all.append(results);
  }
  return listing(all);
}

}  // namespace polybatch::testing
