// Each line is first tried as programs write it, in one pass from the buffer into the batch. A line that
// is anything else takes the general way, which gives the same records for whatever both accept.
#include "host/io/record_parser.hpp"

#include <fmt/format.h>

#include <utility>

#include "host/io/array_records.hpp"
#include "host/notation/radix.hpp"
#include "polybatch/error.hpp"

namespace polybatch {
namespace {

bool spaces_always_separate(Notation notation) {
  using enum Notation;
  return notation != automatic && notation != poly && notation != exponents && notation != taps &&
         notation != sobol;
}

}  // namespace

RecordParser::RecordParser(const InputOptions& options)
    : options_(options),
      scanner_(options.field, options.notation, options.width),
      integer_scanner_(Field(), Notation::integer, 0),
      parser_(options.field, options.notation, options.width),
      splitter_(options.notation),
      spaces_separate_(spaces_always_separate(options.notation)) {}

void RecordParser::parse(Chunk& chunk, std::size_t max_words, bool keep_going, ParsedRecords& batch) {
  batch.clear();
  if (chunk.source->array) return unpack_array(options_.field, chunk, max_words, keep_going, batch);
  Records& records = batch.records;
  const auto more = [&] { return !chunk.parsed() && records.polys.words() < max_words; };
  while (more() && batch.bad.size() < (keep_going ? kMaxBadRecords : 1)) {
    batch.continue_at(chunk.line);
    if (chunk.source->layout.columns.empty() && !chunk.overlong) scan_lines(chunk, max_words, records);
    if (!more()) break;
    try {
      parse_line(chunk, records);
    } catch (const InputError& error) {
      records.abandon();
      batch.bad.push_back({records.size(), chunk.line - 1, error.what()});
    }
  }
}

// Returns the start of the next line, or null. Counts the operands, and notes what separates them.
inline const char* RecordParser::scan_line(const char* text, PolyList& polys, HexRows& shape) {
  std::size_t& operands = shape.operands;
  const char* const start = text;
  const std::size_t limit = polys.words() + kMaxRecordWords;

  for (operands = 1;; ++operands) {
    Scanner& scanner = std::cmp_equal(operands - 1, options_.integer_operand) ? integer_scanner_ : scanner_;
    const char* const end = scanner.scan(text, polys);
    if (end == nullptr || polys.words() > limit) return nullptr;
    text = skip_spaces(end);
    if (*text == '\n') return text + 1;
    char found = *text;
    if (found == '\t' || found == ';' || (found == ',' && options_.integer_operand < 0)) {
      shape.spaced = text[1] == ' ';
      text = skip_spaces(text + 1);
    } else if (text != end && options_.integer_operand < 0 &&
               (spaces_separate_ || (operands == 1 && radix_prefix(start) != 0 && radix_prefix(text) != 0))) {
      found = ' ';
    } else {
      return nullptr;
    }
    if ((operands > 1 && found != shape.separator) || operands == kMaxOperands) return nullptr;
    shape.separator = found;
  }
}

// After a line of hex, takes the lines like it, and returns how many.
std::size_t RecordParser::scan_alike(const char*& text, HexRows shape, std::size_t max_words,
                                     PolyList& polys) const {
  constexpr std::size_t kStepWords = 1024;
  const bool hex =
      options_.notation == Notation::hex || (options_.notation == Notation::automatic && shape.prefixed);
  const std::size_t words = shape.operands * shape.width;
  if (!hex || !options_.field.binary() || options_.integer_operand >= 0 || words == 0 || words > kStepWords)
    return 0;
  std::size_t total = 0;
  while (polys.words() + words <= max_words) {
    const std::size_t before = polys.size(), most = std::min(kStepWords, max_words - polys.words()) / words;
    const std::size_t lines =
        scan_hex_rows(text, shape, most, polys.push_rows(most * shape.operands, shape.width));
    polys.truncate(before + lines * shape.operands);
    total += lines;
    if (lines < most) break;
  }
  return total;
}

// Takes lines while they are regular and have one number of operands.
void RecordParser::scan_lines(Chunk& chunk, std::size_t max_words, Records& records) {
  const char *text = chunk.bytes.data() + chunk.at, *const end = chunk.bytes.data() + chunk.bytes.size();
  std::size_t arity = 0, count = 0;
  while (text != end && records.polys.words() < max_words) {
    HexRows shape{.prefixed = radix_prefix(text) == 'x'};
    const char* next = scan_line(text, records.polys, shape);
    if (next == nullptr) break;
    if (shape.operands != arity) {
      if (shape.operands < options_.min_operands || shape.operands > options_.max_operands) break;
      records.close(arity, count);
      chunk.line += std::exchange(count, 0);
      arity = shape.operands;
    }
    shape.width = records.polys.width();
    text = next;
    count += 1 + scan_alike(text, shape, max_words, records.polys);
  }
  records.close(arity, count);
  records.abandon();
  chunk.line += count;
  chunk.at = static_cast<std::size_t>(text - chunk.bytes.data());
}

const Fields& RecordParser::take_fields(Chunk& chunk) {
  const std::string_view rest = chunk.bytes.view().substr(chunk.at), line = rest.substr(0, rest.find('\n'));
  chunk.at += std::min(line.size() + 1, rest.size());
  ++chunk.line;
  if (chunk.overlong) throw InputError("the line is longer than the limit of 64 MiB");
  return splitter_.operands(line, chunk.source->layout);
}

void RecordParser::check_count(std::size_t operands) const {
  if (operands >= options_.min_operands && operands <= options_.max_operands) return;
  throw InputError(fmt::format("expected a record '{}' but found {} field{}; {}", options_.record_form,
                               operands, operands == 1 ? "" : "s",
                               operands < options_.min_operands
                                   ? "separate the operands with ';' or a tab"
                                   : "choose fields with --column, or name a list notation with --from"));
}

void RecordParser::parse_line(Chunk& chunk, Records& records) {
  const Fields& fields = take_fields(chunk);
  if (fields.empty()) return;
  // Too few fields may come of an unclosed bracket, which reading them explains better.
  if (fields.size() > options_.max_operands) check_count(fields.size());
  const std::size_t limit = records.polys.words() + kMaxRecordWords;
  for (std::size_t k = 0; k < fields.size(); ++k) {
    if (std::cmp_equal(k, options_.integer_operand)) {
      records.polys.push(integer_of_decimal(whole_number(fields[k])));
    } else {
      records.polys.push(parser_.parse(fields[k]));
    }
    if (records.polys.words() > limit)
      throw InputError("the record's polynomials take more than the limit of 128 MiB");
  }
  check_count(fields.size());
  records.close(fields.size());
}

}  // namespace polybatch
