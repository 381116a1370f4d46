#include "host/ops/identities.hpp"

#include <cmath>

#include "host/reference/reference.hpp"

namespace polybatch::ops {
namespace {

std::int64_t modulus_degree(Field field) {
  return static_cast<std::int64_t>(std::ceil(32 / std::log2(field.p())));
}

/// Its constant term is not 0, so that it misses no error in a single coefficient.
Poly small_modulus(Field field) {
  const std::int64_t n = modulus_degree(field);
  Random random(field.p());
  Poly m = random.poly(field, n);
  set_coefficient(field, m, 0, 1 + random.below(field.p() - 1));
  return m;
}

Poly residue(Field field, PolyView f, const Poly& m) { return reference::divmod(field, f, m)[1]; }

}  // namespace

bool is_product(Field field, Operands a, const Records& values, std::size_t record) {
  const Poly m = small_modulus(field);
  Poly product{1};
  for (const PolyView f : a) product = reference::mulmod(field, product, residue(field, f, m), m);
  return product == residue(field, values.at(record, 0), m);
}

bool is_division(Field field, Operands a, const Records& values, std::size_t record) {
  const Poly m = small_modulus(field);
  const PolyView q = values.at(record, 0), r = values.at(record, 1);
  const Poly multiple = reference::mulmod(field, residue(field, q, m), residue(field, a[1], m), m);
  return degree(field, r) < degree(field, a[1]) &&
         reference::add(field, multiple, residue(field, r, m)) == residue(field, a[0], m);
}

double identity_seconds(Field field, Operands a) {
  double seconds = 0;
  for (const PolyView f : a)
    seconds += reference::product_seconds(field, degree(field, f), modulus_degree(field));
  return 2 * seconds + 5e-6;  // the results are as long as the operands, and the modulus has to be drawn
}

}  // namespace polybatch::ops
