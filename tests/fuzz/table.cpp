// A text file gives the same records and the same bad lines in one chunk as it gives a line at a time, where
// every field goes the general way.
#include "host/io/input.hpp"
#include "host/io/record_parser.hpp"
#include "tests/fuzz/fuzz.hpp"

using namespace polybatch;

namespace {

// By line. A bad record has no polynomials.
using Table = std::vector<std::pair<std::uint64_t, std::vector<Poly>>>;

void read_fast(const InputOptions& options, Table& table) {
  Input input(options);
  RecordParser parser(options);
  ParsedRecords batch;
  for (Chunk chunk; !chunk.parsed() || input.next(chunk, {});) {
    parser.parse(chunk, 16, true, batch);
    for (const BadRecord& bad : batch.bad) table.push_back({bad.line, {}});
    for (std::size_t i = 0; i < batch.records.size(); ++i) {
      table.push_back({batch.line_of(i), {}});
      for (std::size_t k = 0; k < batch.records.count(i); ++k)
        table.back().second.push_back(to_poly(batch.records.at(i, k)));
    }
  }
  std::sort(table.begin(), table.end());
}

void read_slowly(const InputOptions& options, Table& table) {
  Input input(options);
  RecordParser parser(options);
  for (Chunk chunk; !chunk.parsed() || input.next(chunk, {.bytes = 7, .lines = 1});) {
    const std::uint64_t line = chunk.line;
    std::vector<Poly> polys;
    try {
      const Fields& fields = parser.take_fields(chunk);
      if (fields.empty()) continue;
      Records records;
      parser.read_fields(fields, records);
      for (std::size_t k = 0; k < fields.size(); ++k) polys.push_back(to_poly(records.at(0, k)));
    } catch (const InputError&) {
      polys.clear();
    }
    table.emplace_back(line, polys);
  }
  std::sort(table.begin(), table.end());
}

template <class Read>
std::optional<Table> attempt(Read read, const InputOptions& options) {
  try {
    Table table;
    read(options, table);
    return table;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  fuzz::Choices choices(data, size);
  const std::vector<std::string> columns[] = {{}, {}, {}, {"2"}, {"3", "1"}, {"f"}, {"g", "f"}};
  InputOptions options{.field = choices.field(),
                       .notation = choices.notation(),
                       .width = 16,
                       .columns = columns[choices.below(7)]};
  const unsigned shape = choices.below(4);
  options.min_operands = shape == 3 ? 3 : 1;
  options.max_operands = shape == 0 ? 8 : shape;
  options.integer_operand = shape == 3 ? 1 : -1;
  const unsigned extra = choices.below(4);
  options.split = extra == 1;
  if (extra == 2 && needs_width(options.notation))
    options.width = 0, options.width_column = shape == 0 ? "n" : "4";
  if (fuzz::may_be_slow(choices.rest()) || choices.rest().starts_with(kNpyMagic)) return 0;
  options.files = {fuzz::file_holding(choices.rest())};
  fuzz::require(attempt(read_fast, options) == attempt(read_slowly, options),
                "both ways read the same table");
  return 0;
}
