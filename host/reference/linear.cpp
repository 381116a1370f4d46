#include "host/reference/linear.hpp"

#include "host/core/matrix.hpp"
#include "host/core/sequence.hpp"
#include "host/reference/finite_ring.hpp"
#include "host/reference/linear_algebra.hpp"
#include "host/reference/reference.hpp"

namespace polybatch::reference {

Poly lfsr(Field field, PolyView sequence) {
  return with_ring(field, [&]<class R>(const R& ring) {
    const auto terms = unpack_elements<typename R::Element>(field, sequence, length_of(field, sequence));
    return ring.pack(LinearAlgebra{ring}.shortest_recurrence(terms));
  });
}

Poly minpoly(Field field, PolyView g, PolyView f) {
  return with_ring(field, [&]<class R>(const R& ring) {
    const Poly base = divmod(field, g, f)[1];
    return ring.pack(LinearAlgebra{ring}.first_relation([&, power = Poly{1}]() mutable {
      auto coefficients = unpack_elements<typename R::Element>(field, power, degree(field, f));
      power = mulmod(field, power, base, f);
      return coefficients;
    }));
  });
}

std::optional<mpz_class> order(Field field, PolyView g, PolyView f, const GroupOrder& group) {
  return with_ring(
      field, [&](const auto& ring) { return ring.order(ring.monic(ring.unpack(f)), group, ring.unpack(g)); });
}

Poly charpoly(Field field, PolyView matrix) {
  return with_ring(field, [&]<class R>(const R& ring) {
    const auto a = MatrixView(field, matrix).rows<typename R::Element>();
    return ring.pack(LinearAlgebra{ring}.characteristic_polynomial(a));
  });
}

std::vector<Component> decompose(Field field, PolyView matrix) {
  return with_ring(field, [&]<class R>(const R& ring) {
    const LinearAlgebra algebra{ring};
    const auto a = MatrixView(field, matrix).rows<typename R::Element>();
    std::vector<Component> components;
    for (const Factor& part : factor(field, ring.pack(algebra.minimal_polynomial(a))).factors) {
      auto power = ring.one();
      for (std::int64_t k = 0; k < part.multiplicity; ++k) power = ring.mul(power, ring.unpack(part.poly));
      Component& component = components.emplace_back(Component{part, {}});
      for (const auto& v : algebra.kernel(algebra.evaluate(power, a)))
        component.basis.emplace_back(v.begin(), v.end());
    }
    return components;
  });
}

double element_seconds(Field field, double multiply_adds) {
  return 1e-6 + multiply_adds * (field.binary() ? 0.6e-9 : field.p() >> 32 == 0 ? 2.5e-9 : 4e-9);
}

}  // namespace polybatch::reference
