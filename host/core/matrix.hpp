// A square matrix is kept as its n rows, each like a polynomial of n coefficients, and then the word n. Lists
// take it like a polynomial.
#pragma once
#include "host/core/elements.hpp"

namespace polybatch {

inline constexpr std::size_t kMaxMatrixSize = 1024;
inline constexpr char kMatrixPastLimit[] = "the matrix is past the limit of 1024 rows and columns",
                      kEmptyMatrix[] = "a matrix needs at least one row";

class MatrixView {
 public:
  MatrixView(Field field, PolyView words) : field_(field), words_(words) {}

  std::size_t size() const { return words_.back(); }
  std::size_t row_words() const { return field_.words_for(size()); }
  /// It may end in zeros.
  std::span<const Word> row(std::size_t i) const { return words_.subspan(i * row_words(), row_words()); }
  Word at(std::size_t i, std::size_t j) const { return coefficient(field_, row(i), j); }

  template <class Element = Word>
  std::vector<std::vector<Element>> rows() const {
    std::vector<std::vector<Element>> all(size());
    for (std::size_t i = 0; i < size(); ++i) all[i] = unpack_elements<Element>(field_, row(i), size());
    return all;
  }

 private:
  Field field_;
  PolyView words_;
};

/// The words that keep a matrix of n rows.
inline std::size_t matrix_words(Field field, std::size_t n) { return n * field.words_for(n) + 1; }

/// From its n * n elements, row by row.
inline Poly pack_matrix(Field field, std::size_t n, std::span<const Word> elements) {
  const std::size_t width = field.words_for(n);
  Poly matrix(matrix_words(field, n));
  for (std::size_t i = 0; i < n; ++i) pack_elements(field, elements.subspan(i * n, n), &matrix[i * width]);
  matrix.back() = n;
  return matrix;
}

}  // namespace polybatch
