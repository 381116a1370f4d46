// The textbook algorithms for matrices and linear recurrences over any field.
#pragma once
#include "host/reference/ring.hpp"

namespace polybatch::reference {

template <class Coefficients>
struct LinearAlgebra {
  using Element = typename Coefficients::Element;
  using Dense = typename Ring<Coefficients>::Dense;
  using Vector = std::vector<Element>;
  using Matrix = std::vector<Vector>;  // of rows

  Ring<Coefficients> ring;

  static Matrix identity(std::size_t n) {
    Matrix a(n, Vector(n));
    for (std::size_t i = 0; i < n; ++i) a[i][i] = 1;
    return a;
  }

  /// Of square matrices.
  Matrix product(const Matrix& a, const Matrix& b) const {
    Matrix c(a.size(), Vector(a.size()));
    for (std::size_t i = 0; i < a.size(); ++i)
      for (std::size_t k = 0; k < a.size(); ++k) add_multiple(c[i], a[i][k], b[k]);
    return c;
  }

  /// f(a), by Horner's rule.
  Matrix evaluate(const Dense& f, const Matrix& a) const {
    Matrix value(a.size(), Vector(a.size()));
    for (std::int64_t k = ring.degree(f); k >= 0; --k) {
      value = product(value, a);
      for (std::size_t i = 0; i < a.size(); ++i)
        value[i][i] = ring.field.add(value[i][i], ring.coefficient(f, k));
    }
    return value;
  }

  /// The reduced echelon form, without its rows of zeros.
  Matrix echelon(Matrix a) const {
    std::size_t rank = 0;
    for (std::size_t j = 0; rank < a.size() && j < a[0].size(); ++j) {
      const std::size_t pivot = first_in_column(a, j, rank);
      if (pivot == a.size()) continue;
      std::swap(a[pivot], a[rank]);
      scale(a[rank], ring.field.inverse(a[rank][j]));
      for (std::size_t i = 0; i < a.size(); ++i)
        if (i != rank) add_multiple(a[i], ring.field.negate(a[i][j]), a[rank]);
      ++rank;
    }
    a.resize(rank);
    return a;
  }

  /// A basis of the v with a v = 0, in reduced echelon form.
  Matrix kernel(const Matrix& a) const {
    const Matrix rows = echelon(a);
    Matrix basis = identity(a.size());
    // Vector j sets unknown j to 1 and solves for those of the pivots. If j is one of them, that gives 0.
    for (const Vector& row : rows)
      for (std::size_t pivot = first_nonzero(row), j = 0; j < a.size(); ++j)
        basis[j][pivot] = ring.field.add(basis[j][pivot], ring.field.negate(row[j]));
    return echelon(basis);
  }

  /// The monic m of least degree with m_0 v_0 + m_1 v_1 + ... = 0, where each call of next() gives a v.
  template <class Next>
  Dense first_relation(Next next) const {
    Matrix reduced, relations;
    while (true) {
      Vector v = next(), m(reduced.size() + 1);
      m.back() = 1;
      for (std::size_t k = 0; k < reduced.size(); ++k) {
        const Element c = ring.field.negate(v[first_nonzero(reduced[k])]);
        add_multiple(v, c, reduced[k]), add_multiple(m, c, relations[k]);
      }
      const std::size_t pivot = first_nonzero(v);
      if (pivot == v.size()) return ring.from_coefficients(m);
      const Element unit = ring.field.inverse(v[pivot]);
      scale(v, unit), scale(m, unit);
      reduced.push_back(v), relations.push_back(m);
    }
  }

  Dense minimal_polynomial(const Matrix& a) const {
    return first_relation([&, power = identity(a.size())]() mutable {
      Vector elements;
      for (const Vector& row : power) elements.insert(elements.end(), row.begin(), row.end());
      power = product(power, a);
      return elements;
    });
  }

  /// In Hessenberg's form, each leading minor of x I - a follows from the smaller ones.
  Dense characteristic_polynomial(Matrix a) const {
    to_hessenberg(a);
    std::vector<Dense> minors{ring.one()};
    for (std::size_t m = 0; m < a.size(); ++m) {
      Dense minor = ring.mul(ring.x(), minors[m]);
      Element chain = ring.minus_one();
      for (std::size_t i = m + 1; i-- > 0;) {
        minor = ring.combine(std::move(minor), ring.field.mul(chain, a[i][m]), minors[i]);
        if (i > 0) chain = ring.field.mul(chain, a[i][i - 1]);
      }
      minors.push_back(std::move(minor));
    }
    return minors.back();
  }

  /// Massey's algorithm as he gave it, with the connection polynomial reversed at the end.
  Dense shortest_recurrence(const Vector& s) const {
    const auto& field = ring.field;
    Vector c{Element(1)}, before = c;  // c has one element more than its complexity
    Element last(1);
    for (std::size_t n = 0, shift = 1; n < s.size(); ++n, ++shift) {
      const std::size_t length = c.size() - 1;
      Element discrepancy(0);
      for (std::size_t i = 0; i <= length; ++i)
        discrepancy = field.add(discrepancy, field.mul(c[i], s[n - i]));
      if (discrepancy == 0) continue;
      const Vector old = c;
      if (2 * length <= n) c.resize(n + 2 - length);
      add_multiple(c, field.negate(field.mul(discrepancy, field.inverse(last))), before, shift);
      if (2 * length <= n) before = old, last = discrepancy, shift = 0;
    }
    return ring.from_coefficients(Vector(c.rbegin(), c.rend()));
  }

 private:
  static std::size_t first_nonzero(const Vector& v) {
    return std::ranges::find_if(v, [](const Element& c) { return c != 0; }) - v.begin();
  }
  static std::size_t first_in_column(const Matrix& a, std::size_t j, std::size_t from) {
    while (from < a.size() && a[from][j] == 0) ++from;
    return from;
  }

  /// v[shift + i] += c w[i], where v is long enough.
  void add_multiple(Vector& v, const Element& c, const Vector& w, std::size_t shift = 0) const {
    if (c == 0) return;
    for (const Element& term : w) v[shift] = ring.field.add(v[shift], ring.field.mul(c, term)), ++shift;
  }
  void scale(Vector& v, const Element& c) const {
    for (Element& term : v) term = ring.field.mul(c, term);
  }

  /// Clears what is below the subdiagonal. Each step on the rows is undone on the columns.
  void to_hessenberg(Matrix& a) const {
    const auto& field = ring.field;
    for (std::size_t m = 1; m < a.size(); ++m) {
      const std::size_t pivot = first_in_column(a, m - 1, m);
      if (pivot == a.size()) continue;
      std::swap(a[pivot], a[m]);
      for (Vector& row : a) std::swap(row[pivot], row[m]);
      const Element unit = field.inverse(a[m][m - 1]);
      for (std::size_t i = m + 1; i < a.size(); ++i) {
        const Element c = field.mul(a[i][m - 1], unit);
        if (c == 0) continue;
        add_multiple(a[i], field.negate(c), a[m]);
        for (Vector& row : a) row[m] = field.add(row[m], field.mul(c, row[i]));
      }
    }
  }
};

template <class Coefficients>
LinearAlgebra(Ring<Coefficients>) -> LinearAlgebra<Coefficients>;

}  // namespace polybatch::reference
