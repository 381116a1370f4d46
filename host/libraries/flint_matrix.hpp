// FLINT's matrices over Z_p, with an owner.
#pragma once
#include "host/libraries/flint_ring.hpp"
// After flint_ring.hpp, which puts GMP first.
#include <flint/nmod_mat.h>

namespace polybatch::libraries {

class FlintMatrix {
 public:
  FlintMatrix(slong rows, slong columns, Word p) { nmod_mat_init(&matrix_, rows, columns, p); }
  FlintMatrix(FlintMatrix&& other) noexcept : FlintMatrix(0, 0, 2) { std::swap(matrix_, other.matrix_); }
  FlintMatrix& operator=(FlintMatrix&& other) noexcept {
    std::swap(matrix_, other.matrix_);
    return *this;
  }
  ~FlintMatrix() { nmod_mat_clear(&matrix_); }

  /// entry(i, j) gives each element.
  template <class Entry>
  static FlintMatrix of(slong rows, slong columns, Word p, Entry entry) {
    FlintMatrix result(rows, columns, p);
    for (slong i = 0; i < rows; ++i)
      for (slong j = 0; j < columns; ++j) nmod_mat_entry(result.get(), i, j) = entry(i, j);
    return result;
  }

  nmod_mat_struct* get() { return &matrix_; }
  const nmod_mat_struct* get() const { return &matrix_; }
  slong rows() const { return matrix_.r; }
  slong columns() const { return matrix_.c; }
  Word p() const { return matrix_.mod.n; }
  Word operator()(slong i, slong j) const { return nmod_mat_entry(get(), i, j); }
  bool is_zero() const { return nmod_mat_is_zero(get()) != 0; }

  FlintMatrix operator*(const FlintMatrix& other) const {
    FlintMatrix product(rows(), other.columns(), p());
    nmod_mat_mul(product.get(), get(), other.get());
    return product;
  }

 private:
  nmod_mat_struct matrix_;
};

}  // namespace polybatch::libraries
