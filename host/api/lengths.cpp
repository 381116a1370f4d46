#include "host/api/lengths.hpp"

#include <fmt/format.h>

#include "host/api/rows.hpp"
#include "host/core/matrix.hpp"
#include "host/core/sequence.hpp"
#include "polybatch/error.hpp"

namespace polybatch::api {
namespace {

/// The length of what fills a row. For a matrix it is the least n that takes all those words, or more.
std::size_t full_length(Field field, ValueKind kind, std::size_t width) {
  if (kind == ValueKind::sequence) return field.binary() ? 64 * width : width;
  std::size_t n = 1;
  while (n * field.words_for(n) < width) ++n;
  return n;
}

void check_length(Field field, ValueKind kind, std::size_t length, std::size_t width, std::size_t row) {
  const bool matrix = kind == ValueKind::matrix;
  const auto refuse = [&](std::string_view cause) {
    throw InputError(fmt::format("row {}: {}", row, cause));
  };
  if (length > (matrix ? kMaxMatrixSize : kMaxTerms)) refuse(matrix ? kMatrixPastLimit : kSequencePastLimit);
  if (matrix && length == 0) refuse(kEmptyMatrix);
  if (const std::size_t words = field.words_for(length) * (matrix ? length : 1); words > width)
    refuse(fmt::format("a {} {} takes {} words, but the operand has width {}",
                       matrix ? "square matrix of size" : "sequence of length", length, words, width));
}

}  // namespace

std::size_t greatest_length(Field field, ValueKind kind, const Operand& operand) {
  const std::size_t rows = rows_of({operand.words, operand.width});
  if (!operand.negative.empty()) throw InputError("only an integer can be negative; elements are in 0..p-1");
  if (operand.lengths.empty()) {
    const std::size_t length = full_length(field, kind, operand.width);
    return check_length(field, kind, length, operand.width, 0), length;
  }
  if (operand.lengths.size() != 1) expect_rows(operand.lengths.size(), rows);
  for (std::size_t i = 0; i < operand.lengths.size(); ++i)
    check_length(field, kind, operand.lengths[i], operand.width, i);
  return std::ranges::max(operand.lengths);
}

void take_with_lengths(Field field, ValueKind kind, const Operand& operand, std::size_t begin,
                       std::size_t end, Records& records) {
  const bool matrix = kind == ValueKind::matrix, alike = operand.lengths.size() <= 1;
  const Word common = operand.lengths.empty() ? full_length(field, kind, operand.width) : operand.lengths[0];
  const auto words_of = [&](std::size_t n) {
    return matrix ? matrix_words(field, n) : field.words_for(n + 1);
  };
  records.clear();
  Word* to = alike ? records.polys.push_rows(end - begin, words_of(common)) : nullptr;
  for (std::size_t i = begin; i < end; ++i) {
    const std::size_t n = alike ? common : operand.lengths[i], run = field.words_for(n);
    if (!alike) to = records.polys.push_rows(1, words_of(n));
    const std::span<const Word> from = operand.words.subspan(i * operand.width, run * (matrix ? n : 1));
    if (!field.binary() && std::ranges::any_of(from, [&](Word c) { return c >= field.p(); }))
      throw InputError(fmt::format("row {}: an element is not below p", i));
    to[words_of(n) - 1] = matrix ? n : 0;
    std::ranges::copy(from, to);
    if (field.binary() && n % 64 != 0)
      for (std::size_t k = run - 1; k < from.size(); k += run) to[k] &= (Word{1} << n % 64) - 1;
    if (!matrix) seal_sequence(field, to, n);
    to += words_of(n);
  }
  records.close(1, end - begin);
}

}  // namespace polybatch::api
