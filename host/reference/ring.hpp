// The textbook algorithms for polynomials over any field, written to be checked by eye. They share no
// arithmetic with the kernels or the libraries, whose results they check.
#pragma once
#include <algorithm>
#include <array>
#include <map>

#include "host/reference/binary_euclid.hpp"
#include "host/reference/polynomials.hpp"

namespace polybatch::reference {

template <class Coefficients>
struct Ring : Polynomials<Coefficients> {
  using Base = Polynomials<Coefficients>;
  using Base::field, Base::degree, Base::coefficient, Base::from_coefficients;
  using typename Base::Dense, typename Base::Element;

  static Dense one() { return from_coefficients({Element(1)}); }
  static Dense x() { return from_coefficients({Element(0), Element(1)}); }
  /// f is not zero.
  static Element leading(const Dense& f) { return coefficient(f, degree(f)); }
  Element minus_one() const { return field.negate(Element(1)); }

  Dense add(const Dense& f, const Dense& g) const { return this->combine(f, Element(1), g); }
  Dense sub(const Dense& f, const Dense& g) const { return this->combine(f, minus_one(), g); }
  Dense scale(const Element& c, const Dense& f) const { return this->combine({}, c, f); }
  Dense monic(Dense f) const {
    if (f.empty() || leading(f) == 1) return f;
    return scale(field.inverse(leading(f)), f);
  }

  Dense mul(const Dense& f, const Dense& g) const {
    Dense product;
    this->add_product(product, Element(1), f, g);
    return product;
  }

  /// Quotient and remainder. g is not zero.
  std::array<Dense, 2> divmod(Dense f, const Dense& g) const {
    Dense q;
    this->divide(f, g, q);
    return {std::move(q), std::move(f)};
  }
  Dense quotient(Dense f, const Dense& g) const { return std::move(divmod(std::move(f), g)[0]); }
  Dense remainder(Dense f, const Dense& g) const { return std::move(divmod(std::move(f), g)[1]); }

  /// Over Q, the fractions in Euclid's remainders grow as the square of the step unless those are made monic.
  bool needs_scaling(const Dense& r) const { return field.characteristic() == 0 && !r.empty(); }

  Dense gcd(Dense f, Dense g) const {
    if constexpr (std::is_same_v<Dense, Bits>) return binary_gcd(std::move(f), std::move(g));
    for (Dense q; !g.empty(); std::swap(f, g)) {
      if (needs_scaling(g)) g = monic(g);
      this->divide(f, g, q);
    }
    return monic(std::move(f));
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
      this->divide(a.r, b.r, a.q);
      this->add_product(a.u, minus_one(), a.q, b.u);
      this->add_product(a.v, minus_one(), a.q, b.v);
      std::swap(a, b);
    }
    return a;
  }

  /// The monic gcd and then a cofactor for each operand, taking the operands in from the left.
  std::vector<Dense> xgcd(const std::vector<Dense>& operands) const {
    const auto tame = [this](Line& line) {
      if (!needs_scaling(line.r)) return;
      const Element unit = field.inverse(leading(line.r));
      for (Dense* f : {&line.r, &line.u, &line.v}) *f = scale(unit, *f);
    };
    std::vector<Dense> result{operands[0], one()};
    for (std::size_t k = 1; k < operands.size(); ++k) {
      const Line last = euclid(result[0], operands[k], tame);
      const Element unit = last.r.empty() ? Element(0) : field.inverse(leading(last.r));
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
    for (Dense q; degree(g) > 0; std::swap(f, g)) {
      const std::int64_t n = degree(f);
      if (needs_scaling(g)) result = times_power(result, leading(g), n), g = monic(g);
      this->divide(f, g, q);
      if (n % 2 == 1 && degree(g) % 2 == 1) result = field.negate(result);
      result = times_power(result, leading(g), n - degree(f));
    }
    return g.empty() ? Element(0) : times_power(result, leading(g), degree(f));
  }

  Dense derivative(const Dense& f) const {
    std::vector<Element> slope(std::max<std::int64_t>(degree(f), 0));
    for (std::int64_t k = 1; k <= std::ssize(slope); ++k)
      slope[k - 1] = field.mul(field.from(k), coefficient(f, k));
    return from_coefficients(std::move(slope));
  }

  /// (-1)^(n (n - 1) / 2) Res(f, f') / lc(f), where f' counts as having degree n - 1.
  Element discriminant(const Dense& f) const {
    const std::int64_t n = degree(f);
    if (n < 1) return Element(0);
    const Dense slope = derivative(f);
    const Element value = field.mul(times_power(resultant(f, slope), leading(f), n - 1 - degree(slope)),
                                    field.inverse(leading(f)));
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
    std::vector<Element> root;
    for (std::int64_t k = 0; k <= degree(rest); k += p) root.push_back(coefficient(rest, k));
    for (const auto& [k, part] : squarefree(from_coefficients(root))) parts[k * p] = part;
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
