// The textbook algorithms for polynomials over any field, written to be checked by eye. They share no
// arithmetic with the kernels or the libraries, whose results they check.
#pragma once
#include <array>
#include <cstdint>
#include <map>
#include <utility>
#include <vector>

namespace polybatch::reference {

template <class Coefficients>
struct Ring {
  using Element = typename Coefficients::Element;
  /// The coefficients, constant first. The last is never zero.
  using Dense = std::vector<Element>;

  Coefficients field;

  static std::int64_t degree(const Dense& f) { return std::ssize(f) - 1; }
  static Dense one() { return {Element(1)}; }
  static Dense x() { return {Element(0), Element(1)}; }
  static Dense trimmed(Dense f) {
    while (!f.empty() && f.back() == 0) f.pop_back();
    return f;
  }

  /// sum += c x^shift g, where sum is long enough. As a reference, c might alias the sum.
  // NOLINTNEXTLINE(performance-unnecessary-value-param)
  void add_multiple(Dense& sum, const Element c, std::size_t shift, const Dense& g) const {
    if (c == 0) return;
    Element* to = sum.data() + shift;
    for (const Element& term : g) {
      *to = field.add(*to, field.mul(c, term));
      ++to;
    }
  }

  /// f + c g.
  Dense combine(Dense f, const Element& c, const Dense& g) const {
    if (f.size() < g.size()) f.resize(g.size());
    add_multiple(f, c, 0, g);
    return trimmed(std::move(f));
  }
  Dense add(const Dense& f, const Dense& g) const { return combine(f, Element(1), g); }
  Dense sub(const Dense& f, const Dense& g) const { return combine(f, field.negate(Element(1)), g); }
  Dense scale(const Element& c, const Dense& f) const { return combine({}, c, f); }
  Dense monic(const Dense& f) const { return f.empty() ? f : scale(field.inverse(f.back()), f); }

  Dense mul(const Dense& f, const Dense& g) const {
    Dense product(f.size() + g.size());
    for (std::size_t i = 0; i < f.size(); ++i) add_multiple(product, f[i], i, g);
    return trimmed(std::move(product));
  }

  /// Long division by g != 0: quotient and remainder.
  std::array<Dense, 2> divmod(Dense f, const Dense& g) const {
    if (f.size() < g.size()) return {Dense(), std::move(f)};
    const Element inverse = field.inverse(g.back());
    Dense q(f.size() - g.size() + 1);
    for (std::size_t i = q.size(); i-- > 0;) {
      q[i] = field.mul(f[i + g.size() - 1], inverse);
      add_multiple(f, field.negate(q[i]), i, g);
    }
    return {std::move(q), trimmed(std::move(f))};
  }
  Dense quotient(Dense f, const Dense& g) const { return std::move(divmod(std::move(f), g)[0]); }
  Dense remainder(Dense f, const Dense& g) const { return std::move(divmod(std::move(f), g)[1]); }

  /// Over Q, the fractions in Euclid's remainders grow as the square of the step unless those are made monic.
  bool needs_scaling(const Dense& r) const { return field.characteristic() == 0 && !r.empty(); }

  Dense gcd(Dense f, Dense g) const {
    while (!g.empty()) {
      if (needs_scaling(g)) g = monic(g);
      f = std::exchange(g, remainder(std::move(f), g));
    }
    return monic(f);
  }
  Dense lcm(const Dense& f, const Dense& g) const {
    return f.empty() ? f : monic(mul(quotient(f, gcd(f, g)), g));
  }

  /// A line of Euclid's table: r = u f + v g, and q is the quotient that led to it.
  struct Line {
    Dense q, r, u, v;
  };

  /// Shows each line of the table to `see`, which may scale it, and returns the last with r != 0 (the first,
  /// if none).
  template <class Observer>
  Line euclid(const Dense& f, const Dense& g, Observer see) const {
    Line a{{}, f, one(), {}}, b{{}, g, {}, one()};
    for (see(a), see(b); !b.r.empty(); see(b)) {
      const auto [q, r] = divmod(a.r, b.r);
      a = std::exchange(b, Line{q, r, sub(a.u, mul(q, b.u)), sub(a.v, mul(q, b.v))});
    }
    return a;
  }

  /// The monic gcd and then a cofactor for each operand, taking the operands in from the left.
  std::vector<Dense> xgcd(const std::vector<Dense>& operands) const {
    const auto tame = [this](Line& line) {
      if (!needs_scaling(line.r)) return;
      const Element unit = field.inverse(line.r.back());
      for (Dense* f : {&line.r, &line.u, &line.v}) *f = scale(unit, *f);
    };
    std::vector<Dense> result{operands[0], one()};
    for (std::size_t k = 1; k < operands.size(); ++k) {
      const Line last = euclid(result[0], operands[k], tame);
      const Element unit = last.r.empty() ? Element(0) : field.inverse(last.r.back());
      result[0] = scale(unit, last.r);
      for (std::size_t i = 1; i <= k; ++i) result[i] = scale(unit, mul(result[i], last.u));
      result.push_back(scale(unit, last.v));
    }
    return result;
  }

  /// Res(f, g) = (-1)^(deg f deg g) lc(g)^(deg f - deg r) Res(g, r) for r = f mod g, and Res(f, c) = c^deg f.
  Element resultant(Dense f, Dense g) const {
    if (f.empty()) return Element(0);
    Element result(1);
    while (degree(g) > 0) {
      if (needs_scaling(g)) result = times_power(result, g.back(), degree(f)), g = monic(g);
      Dense r = remainder(f, g);
      if (degree(f) % 2 == 1 && degree(g) % 2 == 1) result = field.negate(result);
      result = times_power(result, g.back(), degree(f) - degree(r));
      f = std::exchange(g, std::move(r));
    }
    return g.empty() ? Element(0) : times_power(result, g[0], degree(f));
  }

  Dense derivative(const Dense& f) const {
    Dense result;
    for (std::size_t k = 1; k < f.size(); ++k) result.push_back(field.mul(field.from(k), f[k]));
    return trimmed(std::move(result));
  }

  /// (-1)^(n (n - 1) / 2) Res(f, f') / lc(f), where f' counts as having degree n - 1.
  Element discriminant(const Dense& f) const {
    const std::int64_t n = degree(f);
    if (n < 1) return Element(0);
    const Dense slope = derivative(f);
    const Element value =
        field.mul(times_power(resultant(f, slope), f.back(), n - 1 - degree(slope)), field.inverse(f.back()));
    return n * (n - 1) / 2 % 2 == 0 ? value : field.negate(value);
  }

  /// For each multiplicity, the product of the monic factors that have it (Musser's algorithm).
  std::map<std::int64_t, Dense> squarefree(const Dense& f) const {
    std::map<std::int64_t, Dense> parts;
    if (degree(f) < 1) return parts;
    Dense rest = gcd(f, derivative(f));
    // The factors whose multiplicity is at least k, and is no multiple of the characteristic.
    Dense distinct = quotient(monic(f), rest);
    for (std::int64_t k = 1; degree(distinct) > 0; ++k) {
      const Dense higher = gcd(distinct, rest);
      if (higher != distinct) parts[k] = quotient(distinct, higher);
      rest = quotient(rest, higher);
      distinct = higher;
    }
    if (degree(rest) == 0) return parts;
    // What is left is g(x^p) = g(x)^p.
    const auto p = static_cast<std::int64_t>(field.characteristic());
    Dense root;
    for (std::int64_t k = 0; k <= degree(rest); k += p) root.push_back(rest[k]);
    for (const auto& [k, part] : squarefree(root)) parts[k * p] = part;
    return parts;
  }

  /// a b^e.
  Element times_power(Element a, Element b, std::int64_t e) const {
    for (; e > 0; e /= 2) {
      if (e % 2 == 1) a = field.mul(a, b);
      if (e > 1) b = field.mul(b, b);
    }
    return a;
  }
};

}  // namespace polybatch::reference
