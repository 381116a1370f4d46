#include "host/io/array_reader.hpp"

#include <fmt/format.h>

#include "host/io/titles.hpp"
#include "polybatch/error.hpp"

namespace polybatch {
namespace {

InputError wrong_length(const NpyLayout& array, std::uint64_t bytes) {
  return InputError(fmt::format(
      "the .npy header promises {} records of {} bytes, but {} follow; save the array again", array.records,
      array.record_bytes(),
      bytes > array.records * array.record_bytes() ? "more" : fmt::format("only {} bytes", bytes)));
}

}  // namespace

ArrayReader::ArrayReader(ByteStream& stream, const InputOptions& options, Source& source)
    : stream_(stream), source_(source) {
  std::string header(kNpyPrefixSize, '\0');
  header.resize(stream_.read_fully(header.data(), header.size()));
  header.resize(npy_header_size(header));
  header.resize(kNpyPrefixSize + stream_.read_fully(&header[kNpyPrefixSize], header.size() - kNpyPrefixSize));
  const NpyLayout& array =
      source.array.emplace(read_npy_header(header, options.field, options.packed, options.kind));
  if (const auto bytes = stream_.remaining(); bytes && *bytes != array.records * array.record_bytes())
    throw wrong_length(array, *bytes);

  if (options.kind != OperandKind::polynomial) {
    if (options.selects()) throw InputError("each record of the array is one operand; leave out --column");
    return;
  }
  const auto columns = numbered_columns(options.columns);
  if (!columns || (!columns->empty() && std::ranges::max(*columns) >= array.operands))
    throw InputError(
        fmt::format("--column takes numbers up to {}, the operands of the array", array.operands));
  source.layout.columns = *columns;
  const std::size_t operands = columns->empty() ? array.operands : columns->size();
  if (operands < options.min_operands || operands > options.max_operands)
    throw InputError(
        fmt::format("expected records '{}', but those of the array have {} operand{}; its shape must be "
                    "(records, operands, width)",
                    options.record_form, operands, operands == 1 ? "" : "s"));
  if (options.integer_operand >= 0 && !options.field.binary())
    throw InputError(
        "an array can hold an exponent only over GF(2), as its bits; give these records as text");
}

bool ArrayReader::read(Chunk& chunk, const ChunkLimits& limits) {
  const NpyLayout& array = *source_.array;
  const std::size_t each = array.record_bytes();
  chunk.lines =
      std::min({array.records - records_, limits.lines, std::max<std::size_t>(limits.bytes / each, 1)});
  const std::size_t wanted = chunk.lines * each;
  chunk.bytes.clear();
  char* const bytes = chunk.bytes.room(wanted + 1);
  std::size_t size = 0;
  // After the last record, one more byte is asked for, and must not come. A slow pipe gets an answer for the
  // records that it has sent.
  do {
    const std::size_t more = stream_.read(bytes + size, std::max<std::size_t>(wanted, 1) - size);
    size += more;
    size += stream_.read_fully(bytes + size, wanted == 0 ? 0 : (each - size % each) % each);
    if (wanted == 0 ? more != 0 : more == 0 || size % each != 0)
      throw wrong_length(array, records_ * each + size);
  } while (size < wanted && stream_.ready());
  chunk.bytes.resize(size);
  chunk.lines = size / each;
  chunk.overlong = false;
  chunk.at = 0;
  chunk.line = records_ + 1;
  records_ += chunk.lines;
  return chunk.lines > 0;
}

}  // namespace polybatch
