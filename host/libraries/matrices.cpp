// If the characteristic polynomial is g h with g and h coprime, then by Bezout's identity the space is the
// sum of the kernel and the image of g(A), and the image is the kernel of h(A). So a decomposition halves the
// factors, and goes on within each part. Vectors are rows, on which the transpose of A acts from the right.
#include "host/core/matrix.hpp"
#include "host/core/steps.hpp"
#include "host/libraries/factoring.hpp"
#include "host/libraries/flint_matrix.hpp"
#include "host/libraries/linear.hpp"

namespace polybatch::libraries {
namespace {

constexpr slong kLongMatrixSize = 512;  // from which the steps are reported

FlintMatrix transpose_of(Field field, PolyView words) {
  prepare_thread();
  const MatrixView a(field, words);
  const auto n = static_cast<slong>(a.size());
  return FlintMatrix::of(n, n, field.p(), [&](slong i, slong j) { return a.at(j, i); });
}

Poly characteristic_of(Field field, const FlintMatrix& a) {
  if (a.rows() >= kLongMatrixSize) report_step("finding the characteristic polynomial");
  FlintPoly result(FlintRing(field).mod());
  nmod_mat_charpoly(result.get(), a.get());
  Poly f(field.words_for(a.rows() + 1));
  pack_elements(field, result.view(), f.data());
  return f;
}

/// The product of these powers, at a.
FlintMatrix value_at(Field field, std::span<const Factor> factors, const FlintMatrix& a) {
  const FlintRing ring(field);
  FlintPoly product(ring.mod()), power(ring.mod());
  nmod_poly_one(product.get());
  for (const auto& [q, multiplicity] : factors) {
    const auto coefficients = unpack_elements<Word>(field, q, degree(field, q) + 1);
    nmod_poly_pow(power.get(), ring.in(coefficients).get(), multiplicity);
    product = ring.mul(product, power);
  }
  FlintMatrix value(a.rows(), a.rows(), a.p());
  nmod_poly_evaluate_mat(value.get(), product.get(), a.get());
  return value;
}

/// A basis in reduced echelon form.
FlintMatrix row_space(FlintMatrix a) {
  const slong rank = nmod_mat_rref(a.get());
  return FlintMatrix::of(rank, a.columns(), a.p(), std::cref(a));
}

FlintMatrix left_kernel(const FlintMatrix& a) {
  const slong n = a.rows();
  FlintMatrix transpose(n, n, a.p()), columns(n, n, a.p());
  nmod_mat_transpose(transpose.get(), a.get());
  const slong nullity = nmod_mat_nullspace(columns.get(), transpose.get());
  return row_space(FlintMatrix::of(nullity, n, a.p(), [&](slong i, slong j) { return columns(j, i); }));
}

/// How a acts on a subspace that it keeps. The coordinates of a vector are its elements at the pivots.
FlintMatrix restricted(const FlintMatrix& a, const FlintMatrix& basis) {
  std::vector<slong> pivots;
  for (slong j = 0; std::ssize(pivots) < basis.rows(); ++j)
    if (basis(std::ssize(pivots), j) != 0) pivots.push_back(j);
  const FlintMatrix images = basis * a;
  return FlintMatrix::of(basis.rows(), basis.rows(), a.p(),
                         [&](slong i, slong j) { return images(i, pivots[j]); });
}

/// The least e with a^e = 0, for an a that has one.
std::int64_t nilpotency_index(FlintMatrix a) {
  std::vector<FlintMatrix> squares;  // a^(2^k), while that is not 0
  for (; !a.is_zero(); a = squares.back() * squares.back()) squares.push_back(std::move(a));
  if (squares.empty()) return 1;
  std::int64_t e = std::int64_t{1} << (squares.size() - 1);  // and the last square becomes a^e
  for (std::size_t k = squares.size() - 1; k-- > 0;)
    if (FlintMatrix higher = squares.back() * squares[k]; !higher.is_zero())
      squares.back() = std::move(higher), e += std::int64_t{1} << k;
  return e + 1;
}

/// Appends the components of the subspace with this basis, on which a has these characteristic factors.
void split_space(Field field, const FlintMatrix& a, const FlintMatrix& basis, std::span<const Factor> factors,
                 std::vector<Component>& components) {
  if (basis.columns() >= kLongMatrixSize) report_step("splitting the space");
  if (factors.size() == 1) {
    Component& component = components.emplace_back(Component{{factors[0].poly}, {}});
    if (factors[0].multiplicity > 1)
      component.factor.multiplicity = nilpotency_index(value_at(field, {&component.factor, 1}, a));
    for (slong i = 0; i < basis.rows(); ++i) {
      const Word* row = &nmod_mat_entry(basis.get(), i, 0);
      component.basis.emplace_back(row, row + basis.columns());
    }
    return;
  }
  std::size_t cut = 0;
  std::int64_t dimension = 0;
  for (; 2 * dimension < a.rows() && cut + 1 < factors.size(); ++cut)
    dimension += degree(field, factors[cut].poly) * factors[cut].multiplicity;
  const std::array halves{factors.first(cut), factors.subspan(cut)};
  const std::size_t smaller = 2 * dimension <= a.rows() ? 0 : 1;
  FlintMatrix value = value_at(field, halves[smaller], a), kernel = left_kernel(value);
  const std::array parts{std::move(kernel), row_space(std::move(value))};
  for (const std::size_t k : {0, 1}) {
    // A product of two reduced echelon forms is one.
    const FlintMatrix& part = parts[k == smaller ? 0 : 1];
    split_space(field, restricted(a, part), part * basis, halves[k], components);
  }
}

}  // namespace

Poly charpoly(Field field, PolyView matrix) { return characteristic_of(field, transpose_of(field, matrix)); }

std::vector<Component> decompose(Field field, PolyView matrix) {
  const FlintMatrix a = transpose_of(field, matrix);
  FlintMatrix identity(a.rows(), a.rows(), a.p());
  nmod_mat_one(identity.get());
  std::vector<Component> components;
  split_space(field, a, identity, factor(field, characteristic_of(field, a)).factors, components);
  return components;
}

}  // namespace polybatch::libraries
