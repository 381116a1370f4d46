#include "host/io/array_records.hpp"

#include <fmt/format.h>

#include "host/io/element_arrays.hpp"

namespace polybatch {
namespace {

// Words are used where they lie, and the list remembers elements of 32 bits, which a GPU reads from there.
bool take_rows(const NpyLayout& array, Field field, char* elements, std::size_t count, PolyList& polys) {
  const bool whole = polys.empty() && !array.big_endian && (array.packed || !field.binary());
  if (whole && array.element_size == sizeof(Word)) {
    Word* const words = reinterpret_cast<Word*>(elements);
    const auto plain = [limit = std::min(field.p(), array.is_signed ? Word{1} << 63 : field.p())](Word c) {
      return c < limit;
    };
    if (array.packed ? 64 * array.width <= kMaxDegree
                     : std::all_of(words, words + count * array.width, plain))
      return polys.borrow(words, count, array.width), true;
  }
  if (!unpack_npy(array, field, elements, count, polys)) return false;
  if (whole && array.element_size == sizeof(std::uint32_t))
    polys.came_from(reinterpret_cast<std::uint32_t*>(elements));
  return true;
}

// Appends `count` records of an array, or none if any is bad.
bool unpack_records(const InputOptions& options, Chunk& chunk, std::size_t count, Records& records) {
  const Field field = options.field;
  const bool polynomials = options.kind == OperandKind::polynomial;
  const NpyLayout& array = *chunk.source->array;
  const std::vector<std::size_t>& columns = chunk.source->layout.columns;
  char* elements = chunk.bytes.data() + chunk.at;
  bool valid =
      !columns.empty() ||
      (polynomials ? take_rows(array, field, elements, count * array.operands, records.polys)
                   : unpack_element_array(array, field, options.kind, elements, count, records.polys));
  for (std::size_t i = 0; !columns.empty() && i < count; ++i)
    for (const std::size_t column : columns)
      valid &= unpack_npy(array, field, elements + (i * array.operands + column) * array.poly_bytes(), 1,
                          records.polys);
  if (!valid) return records.abandon(), false;
  records.close(!polynomials ? 1 : columns.empty() ? array.operands : columns.size(), count);
  chunk.at += count * array.record_bytes();
  chunk.line += count;
  return true;
}

}  // namespace

void unpack_array(const InputOptions& options, Chunk& chunk, std::size_t max_words, bool keep_going,
                  ParsedRecords& batch) {
  const Field field = options.field;
  const NpyLayout& array = *chunk.source->array;
  const std::size_t words = std::max(array.operands, chunk.source->layout.columns.size()) *
                            (array.packed ? array.width : field.words_for(array.width));
  std::size_t count = std::min((chunk.bytes.size() - chunk.at) / array.record_bytes(),
                               std::max<std::size_t>(max_words / words, 1));
  batch.continue_at(chunk.line);
  if (unpack_records(options, chunk, count, batch.records)) return;
  const std::string cause =
      array.packed ? (options.kind == OperandKind::matrix ? "a row has more bits than the matrix has rows"
                                                          : "the degree is past the limit of 2^20")
                   : fmt::format("a coefficient is not in 0..{}; give the field with -p{}", field.p() - 1,
                                 field.binary() ? ", or --packed for 64 coefficients an element" : "");
  for (; count > 0 && batch.bad.size() < (keep_going ? kMaxBadRecords : 1); --count) {
    if (unpack_records(options, chunk, 1, batch.records)) continue;
    batch.bad.push_back({batch.records.size(), chunk.line, cause});
    chunk.at += array.record_bytes();
    batch.continue_at(++chunk.line);
  }
}

}  // namespace polybatch
