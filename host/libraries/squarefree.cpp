// The squarefree decomposition by Yun's algorithm, on the libraries' arithmetic. Their own versions divide
// the whole polynomial once for each multiplicity, which takes minutes for a text as short as x^1000000.
#include <algorithm>

#include "host/libraries/arithmetic.hpp"
#include "host/libraries/factoring.hpp"

namespace polybatch::libraries {
namespace {

Poly quotient(Field field, PolyView f, PolyView g) { return std::move(divmod(field, f, g)[0]); }

Poly power(Field field, const Poly& f, std::int64_t e) {
  if (e == 1) return f;
  const Poly half = power(field, f, e / 2), square = mul(field, half, half);
  return e % 2 == 0 ? square : mul(field, square, f);
}

/// For each 0 < k < p, the product of the irreducible factors of a monic f whose multiplicity is k mod p.
std::vector<Factor> by_residue(Field field, const Poly& f) {
  Poly c = derivative(field, f);
  const Poly repeated = gcd(field, f, c), minus_one{field.p() - 1};
  if (degree(field, repeated) == 0) return {{f, 1}};
  std::vector<Factor> classes;
  Poly b = quotient(field, f, repeated);
  c = quotient(field, c, repeated);
  // b is the product of the factors q that are left, and c / b the sum of (multiplicity - k + 1) q' / q.
  for (std::int64_t k = 1; degree(field, b) > 0; ++k) {
    c = add(field, c, mul(field, minus_one, derivative(field, b)));
    Poly found = gcd(field, b, c);
    if (degree(field, found) == 0) continue;
    b = quotient(field, b, found);
    c = quotient(field, c, found);
    classes.push_back({std::move(found), k});
  }
  return classes;
}

/// f is monic and not constant.
std::vector<Factor> parts_of(Field field, Poly f) {
  std::vector<Factor> classes = by_residue(field, f);
  std::int64_t left = degree(field, f);
  for (const Factor& part : classes) left -= part.multiplicity * degree(field, part.poly);
  if (left == 0) return classes;

  // What is left is root(x^p) = root(x)^p, and a factor may be both there and in a class.
  for (const Factor& part : classes) f = quotient(field, f, power(field, part.poly, part.multiplicity));
  const auto p = static_cast<std::int64_t>(field.p());
  Poly root;
  for (std::int64_t k = left / p; k >= 0; --k) set_coefficient(field, root, k, coefficient(field, f, k * p));
  std::vector<Factor> parts;
  for (Factor& high : parts_of(field, std::move(root))) {
    for (Factor& low : classes) {
      Poly both = gcd(field, high.poly, low.poly);
      if (degree(field, both) == 0) continue;
      high.poly = quotient(field, high.poly, both);
      low.poly = quotient(field, low.poly, both);
      parts.push_back({std::move(both), high.multiplicity * p + low.multiplicity});
    }
    parts.push_back({std::move(high.poly), high.multiplicity * p});
  }
  parts.insert(parts.end(), classes.begin(), classes.end());
  std::erase_if(parts, [&](const Factor& part) { return degree(field, part.poly) == 0; });
  return parts;
}

}  // namespace

Factorisation squarefree(Field field, PolyView f) {
  if (degree(field, f) <= 0) return {coefficient(field, f, 0), {}};
  Factorisation result{coefficient(field, f, degree(field, f)), parts_of(field, monic(field, f))};
  std::ranges::sort(result.factors, {}, &Factor::multiplicity);
  return result;
}

}  // namespace polybatch::libraries
