// With P the product of all the f, the sum S of all the P / f is congruent to P / f modulo each f. A product
// tree yields P and S. Bernstein's scaled remainder tree then carries the fraction S / P back down with one
// product a node and no division, at half the cost of the usual remainders modulo squares.
#include "host/shared/product_tree.hpp"

#include "host/libraries/arithmetic.hpp"
#include "host/pipeline/parallel_for.hpp"

namespace polybatch {
namespace {

using Level = std::vector<Poly>;

/// The `count` coefficients of f from that of x^first up.
Poly slice(Field field, PolyView f, std::size_t first, std::size_t count) {
  const auto word = [&](std::size_t i) { return i < f.size() ? f[i] : 0; };
  const std::size_t skip = field.binary() ? first / 64 : first, shift = field.binary() ? first % 64 : 0;
  Poly part(field.words_for(count));
  for (std::size_t i = 0; i < part.size(); ++i)
    part[i] = word(skip + i) >> shift | (shift == 0 ? 0 : word(skip + i + 1) << (64 - shift));
  if (field.binary() && count % 64 != 0) part.back() &= (Word{1} << count % 64) - 1;
  trim(part);
  return part;
}

/// The leading `count` coefficients of f over GF(2), with zeros below if it has fewer.
Poly leading(PolyView f, std::size_t count) {
  const std::size_t length = degree(Field(), f) + 1;
  if (count <= length) return slice(Field(), f, length - count, count);
  Poly raised(Field().words_for(count - length));
  const std::size_t places = 64 * raised.size();
  raised.insert(raised.end(), f.begin(), f.end());
  return slice(Field(), raised, places + length - count, count);
}

/// The leading `count` coefficients of 1 / m over GF(2). If g has half of them, m g^2 has them all.
Poly leading_of_inverse(const Multiplier& mul, PolyView m, std::size_t count) {
  if (count == 1) return {1};
  const Poly half = leading_of_inverse(mul, m, (count + 1) / 2);
  return leading(mul(leading(m, count), leading(mul(half, half), count)), count);
}

/// The first deg(m) coefficients of f / m after the point, which determine f mod m.
Poly fraction(Field field, const Multiplier& mul, Poly f, PolyView m) {
  if (f.empty()) return f;
  const std::size_t n = degree(field, m), top = degree(field, f);
  // NTL's division would go back to NTL's products.
  if (field.binary()) return slice(field, mul(f, leading_of_inverse(mul, m, top + 1)), top, n);
  f.insert(f.begin(), n, 0);
  return slice(field, libraries::divmod(field, f, m)[0], 0, n);
}

/// Returns function(0), function(1) and so on.
template <class Function>
Level compute(std::size_t count, const Threads& threads, Function function) {
  Level level(count);
  for_each_range(count, 1 + count / (16 * threads.count), threads.count,
                 [&](std::size_t begin, std::size_t end, unsigned) {
                   threads.poll();
                   for (std::size_t i = begin; i < end; ++i) level[i] = function(i);
                 });
  return level;
}

}  // namespace

// Node i of a level has the sibling i ^ 1, if there are that many, and the parent i / 2.
std::vector<Poly> others_modulo_each(Field field, const Multiplier& mul, std::vector<Poly> polys,
                                     const Threads& threads) {
  Level sums(polys.size(), Poly{1});
  std::vector<Level> tree;
  tree.push_back(std::move(polys));
  while (tree.back().size() > 2) {
    const Level& below = tree.back();
    const std::size_t count = below.size(), parents = (count + 1) / 2;
    // A parent takes three products. As tasks of their own, they keep more threads busy near the root.
    Level parts = compute(3 * parents, threads, [&](std::size_t task) {
      const std::size_t left = task / 3 * 2, right = left + 1, kind = task % 3;
      if (right == count) return kind == 0 ? below[left] : kind == 1 ? sums[left] : Poly();
      return mul(kind == 0   ? below[left]
                 : kind == 1 ? sums[left]
                             : sums[right],
                 kind == 2 ? below[left] : below[right]);
    });
    sums = compute(parents, threads,
                   [&](std::size_t i) { return libraries::add(field, parts[3 * i + 1], parts[3 * i + 2]); });
    tree.push_back(
        compute(parents, {1, threads.poll}, [&](std::size_t i) { return std::move(parts[3 * i]); }));
  }

  // Modulo either half of P, S is that half's sum times the other half, so the root is never formed.
  Level fractions = compute(2, threads, [&](std::size_t i) {
    return fraction(field, mul, mul(sums[i], tree.back()[i ^ 1]), tree.back()[i]);
  });
  while (tree.size() > 1) {
    tree.pop_back();
    const Level& nodes = tree.back();
    fractions = compute(nodes.size(), threads, [&](std::size_t i) {
      if ((i ^ 1) == nodes.size()) return fractions[i / 2];
      const Poly& sibling = nodes[i ^ 1];
      return slice(field, mul(fractions[i / 2], sibling), degree(field, sibling), degree(field, nodes[i]));
    });
  }
  return compute(fractions.size(), threads, [&](std::size_t i) {
    const Poly& f = tree[0][i];
    return slice(field, mul(fractions[i], f), degree(field, f), degree(field, f));
  });
}

}  // namespace polybatch
