#include "host/io/element_arrays.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "host/core/matrix.hpp"
#include "host/core/sequence.hpp"
#include "polybatch/error.hpp"

namespace polybatch {

// A missing axis is that of the records, or under --packed that of the words, as it is for polynomials.
void complete_shape(OperandKind kind, bool packed, std::vector<std::uint64_t>& shape) {
  const bool matrix = kind == OperandKind::matrix;
  const std::string given = fmt::format("({})", fmt::join(shape, ", "));
  const std::size_t axes = matrix ? 3 : 2;
  if (shape.size() + 1 == axes) shape.insert(packed ? shape.end() : shape.begin(), 1);
  const char* const wanted = !matrix  ? "(records, terms)"
                             : packed ? "(records, n, words for n bits)"
                                      : "(records, n, n)";
  if (shape.size() != axes || (matrix && shape[2] != (packed ? Field().words_for(shape[1]) : shape[1])))
    throw InputError(fmt::format("the array has the shape {}, but {} need {}", given,
                                 matrix ? "square matrices" : "sequences", wanted));
  if (shape[1] > (matrix ? kMaxMatrixSize : kMaxTerms / (packed ? 64 : 1)))
    throw InputError(matrix ? kMatrixPastLimit : kSequencePastLimit);
  if (!matrix) shape.insert(shape.begin() + 1, 1);
}

bool unpack_element_array(const NpyLayout& array, Field field, OperandKind kind, const char* elements,
                          std::size_t count, PolyList& list) {
  PolyList rows;
  if (!unpack_npy(array, field, elements, count * array.operands, rows)) return false;
  const bool matrix = kind == OperandKind::matrix;
  const std::size_t n = matrix ? array.operands : array.width * (array.packed ? 64 : 1);
  for (std::size_t i = 0; matrix && array.packed && n % 64 != 0 && i < rows.size(); ++i)
    if (rows.data()[(i + 1) * rows.width() - 1] >> n % 64 != 0) return false;

  const std::size_t given = array.operands * rows.width(), kept = matrix ? given + 1 : field.words_for(n + 1);
  Word* to = list.push_rows(count, kept);
  for (std::size_t i = 0; i < count; ++i, to += kept) {
    to[kept - 1] = matrix ? n : 0;
    std::copy_n(rows.data() + i * given, given, to);
    if (!matrix) seal_sequence(field, to, n);
  }
  return true;
}

}  // namespace polybatch
