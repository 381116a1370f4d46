// Schoolbook sums, products and long division, one coefficient at a time.
#pragma once
#include <cstdint>
#include <utility>
#include <vector>

namespace polybatch::reference {

template <class Coefficients>
struct Polynomials {
  using Element = typename Coefficients::Element;
  /// The coefficients, constant first. The last is never zero.
  using Dense = std::vector<Element>;

  Coefficients field;

  static std::int64_t degree(const Dense& f) { return std::ssize(f) - 1; }
  /// For 0 <= k <= deg f.
  static const Element& coefficient(const Dense& f, std::int64_t k) { return f[k]; }
  static Dense from_coefficients(Dense f) {
    trim(f);
    return f;
  }

  /// f + c g.
  Dense combine(Dense f, const Element& c, const Dense& g) const {
    if (f.size() < g.size()) f.resize(g.size());
    add_multiple(f, c, 0, g);
    return from_coefficients(std::move(f));
  }

  /// sum += c f g.
  void add_product(Dense& sum, const Element& c, const Dense& f, const Dense& g) const {
    if (sum.size() < f.size() + g.size()) sum.resize(f.size() + g.size());
    for (std::size_t i = 0; i < f.size(); ++i) add_multiple(sum, field.mul(c, f[i]), i, g);
    trim(sum);
  }

  /// Long division by g != 0, which leaves the remainder in f and the quotient in q.
  void divide(Dense& f, const Dense& g, Dense& q) const {
    q.clear();
    if (f.size() < g.size()) return;
    const Element inverse = field.inverse(g.back());
    q.resize(f.size() - g.size() + 1);
    for (std::size_t i = q.size(); i-- > 0;) {
      q[i] = field.mul(f[i + g.size() - 1], inverse);
      add_multiple(f, field.negate(q[i]), i, g);
    }
    trim(f);
  }

  /// Many products modulo one m != 0.
  class Modulus {
   public:
    Modulus(const Polynomials& ring, Dense m) : ring_(ring), m_(std::move(m)) {}

    /// f = f g mod m.
    void multiply(Dense& f, const Dense& g) {
      product_.clear();
      ring_.add_product(product_, Element(1), g, f);
      ring_.divide(product_, m_, quotient_);
      std::swap(f, product_);
    }
    void square(Dense& f) { multiply(f, f); }

   private:
    Polynomials ring_;
    Dense m_, product_, quotient_;
  };

 private:
  static void trim(Dense& f) {
    while (!f.empty() && f.back() == 0) f.pop_back();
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
};

}  // namespace polybatch::reference
