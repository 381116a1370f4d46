// Between the caller's matrices and batches of records.
#pragma once
#include "host/ops/method.hpp"

namespace polybatch::api {

// All of these throw InputError.

/// Refuses words that are no polynomial. `place` goes before the message.
void check_poly(Field field, std::span<const Word> words, std::string_view place = {});
std::size_t rows_of(ConstPolys batch);
void expect_rows(std::size_t rows, std::size_t wanted);
void check_operand_count(const Operation& operation, std::size_t operands);
/// How many records the operands make. One with a single row serves any number.
std::size_t records_of(std::span<const Operand> operands);

/// Makes a record of each row from `begin` to `end`, as a matrix that the kernels read in place.
void interleave(Field field, const Operation& operation, std::span<const Operand> operands, std::size_t begin,
                std::size_t end, Records& records);

/// The words that hold any result of operands of these widths.
inline std::size_t result_width(const Operation& operation, std::span<const std::size_t> widths) {
  return operation.method->width != nullptr ? operation.method->width(widths) : std::ranges::max(widths);
}
/// A column with room for so many records. Its values are left for the threads that write them.
Column make_column(const Parameter& result, std::size_t records, std::size_t width);
/// Copies every `step`th polynomial from `first` on to the rows from `begin` on.
void copy_out(const PolyList& from, std::size_t first, std::size_t step, Polys to, std::size_t begin);
/// Moves the results to the rows from `begin` on. If they have verdicts, the columns must have answers.
void scatter(Results& results, std::span<Column> columns, std::size_t begin);

}  // namespace polybatch::api
