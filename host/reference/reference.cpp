// Unpacks the operands, calls the textbook algorithm and packs its result.
#include "host/reference/reference.hpp"

#include <algorithm>

#include "host/reference/finite_ring.hpp"

namespace polybatch::reference {
namespace {

/// Calls function(ring, operands...) with the operands unpacked.
template <class Function, class... Views>
auto unpacked(Field field, Function function, Views... operands) {
  return with_ring(field, [&](const auto& ring) { return function(ring, ring.unpack(operands)...); });
}

/// The same for a function that returns a polynomial.
template <class Function, class... Views>
Poly repacked(Field field, Function function, Views... operands) {
  return with_ring(field,
                   [&](const auto& ring) { return ring.pack(function(ring, ring.unpack(operands)...)); });
}

}  // namespace

Poly add(Field field, PolyView f, PolyView g) {
  return repacked(field, [](const auto& ring, const auto&... a) { return ring.add(a...); }, f, g);
}

Poly mul(Field field, PolyView f, PolyView g) {
  return repacked(field, [](const auto& ring, const auto&... a) { return ring.mul(a...); }, f, g);
}

std::array<Poly, 2> divmod(Field field, PolyView f, PolyView g) {
  return with_ring(field, [&](const auto& ring) {
    auto [quotient, remainder] = ring.divmod(ring.unpack(f), ring.unpack(g));
    return std::array{ring.pack(std::move(quotient)), ring.pack(std::move(remainder))};
  });
}

Poly derivative(Field field, PolyView f) {
  return repacked(field, [](const auto& ring, const auto& a) { return ring.derivative(a); }, f);
}

Poly gcd(Field field, PolyView f, PolyView g) {
  return repacked(field, [](const auto& ring, const auto&... a) { return ring.gcd(a...); }, f, g);
}

Poly lcm(Field field, PolyView f, PolyView g) {
  return repacked(field, [](const auto& ring, const auto&... a) { return ring.lcm(a...); }, f, g);
}

std::array<Poly, 3> xgcd(Field field, PolyView f, PolyView g) {
  if (field.binary() && !f.empty()) {
    auto [d, u, v] = binary_xgcd({to_poly(f)}, {to_poly(g)});
    return {std::move(d.words), std::move(u.words), std::move(v.words)};
  }
  std::vector<Poly> result = xgcd(field, std::array{f, g});
  return {std::move(result[0]), std::move(result[1]), std::move(result[2])};
}

std::vector<Poly> xgcd(Field field, std::span<const PolyView> operands) {
  return with_ring(field, [&]<class R>(const R& ring) {
    std::vector<typename R::Dense> dense;
    for (const PolyView f : operands) dense.push_back(ring.unpack(f));
    std::vector<Poly> result;
    for (const auto& f : ring.xgcd(dense)) result.push_back(ring.pack(f));
    return result;
  });
}

Word resultant(Field field, PolyView f, PolyView g) {
  return unpacked(
      field, [](const auto& ring, const auto&... a) -> Word { return ring.resultant(a...); }, f, g);
}

Word discriminant(Field field, PolyView f) {
  return unpacked(field, [](const auto& ring, const auto& a) -> Word { return ring.discriminant(a); }, f);
}

Poly mulmod(Field field, PolyView f, PolyView g, PolyView m) {
  return repacked(field, [](const auto& ring, const auto&... a) { return ring.mulmod(a...); }, f, g, m);
}

Poly powmod(Field field, PolyView f, std::span<const Word> exponent, PolyView m) {
  mpz_class e;
  mpz_import(e.get_mpz_t(), exponent.size(), -1, sizeof(Word), 0, 0, exponent.data());
  return repacked(
      field, [&](const auto& ring, const auto& a, const auto& b) { return ring.powmod(a, e, ring.monic(b)); },
      f, m);
}

std::optional<Poly> invmod(Field field, PolyView f, PolyView m) {
  const auto [d, u, v] = xgcd(field, f, m);
  if (d != Poly{1}) return std::nullopt;
  return divmod(field, u, m)[1];
}

bool irreducible(Field field, PolyView f) {
  return unpacked(field, [](const auto& ring, const auto& a) { return ring.irreducible(ring.monic(a)); }, f);
}

Verdict primitive(Field field, PolyView f, const GroupOrder& group) {
  return unpacked(
      field, [&](const auto& ring, const auto& a) { return ring.primitive(ring.monic(a), group); }, f);
}

std::optional<mpz_class> order(Field field, PolyView f, const GroupOrder& group) {
  return unpacked(
      field, [&](const auto& ring, const auto& a) { return ring.order(ring.monic(a), group); }, f);
}

Factorisation squarefree(Field field, PolyView f) {
  return with_ring(field, [&](const auto& ring) {
    const auto dense = ring.unpack(f);
    Factorisation result{dense.empty() ? Word{0} : ring.leading(dense), {}};
    for (const auto& [multiplicity, part] : ring.squarefree(dense))
      result.factors.push_back({ring.pack(part), multiplicity});
    return result;
  });
}

Factorisation factor(Field field, PolyView f) {
  Factorisation result = squarefree(field, f);
  with_ring(field, [&](const auto& ring) {
    for (const Factor& part : std::exchange(result.factors, {}))
      for (const auto& prime : ring.irreducible_factors(ring.unpack(part.poly)))
        result.factors.push_back({ring.pack(prime), part.multiplicity});
  });
  std::ranges::sort(result.factors,
                    [](const Factor& a, const Factor& b) { return compare(a.poly, b.poly) < 0; });
  return result;
}

}  // namespace polybatch::reference
