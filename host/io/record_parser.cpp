// Each line is first tried as programs write it, in one pass from the buffer into the batch. A line that
// is anything else takes the general way, which gives the same records for whatever both accept.
#include "host/io/record_parser.hpp"

#include <fmt/format.h>

#include <utility>

#include "host/io/array_records.hpp"
#include "host/io/labels.hpp"
#include "host/notation/characters.hpp"
#include "polybatch/error.hpp"

namespace polybatch {
namespace {

bool spaces_always_separate(Notation notation) {
  using enum Notation;
  return notation != automatic && notation != poly && notation != exponents && notation != taps &&
         notation != sobol;
}

// The next line, if this one has only a comment left, or null. `text` follows an operand or its separator.
[[gnu::noinline]] const char* past_remark(const char* text) {
  if (text[-1] != ' ' ||
      !((text[0] == '#' && text[1] == ' ') || (text[0] == '/' && text[1] == '/' && text[2] == ' ')))
    return nullptr;
  while (*text != '\n' && *text != '\r') ++text;
  return *text == '\n' ? text + 1 : nullptr;
}

// For the line that is this far past the chunk's place.
[[gnu::noinline]] void note_reduced(const Chunk& chunk, std::size_t lines) {
  chunk.source->notes->tell(Doubts(Doubt::reduced), {chunk.source->name, chunk.line + lines});
}

}  // namespace

RecordParser::RecordParser(const InputOptions& options)
    : options_(options),
      scanner_(options.field, options.notation, options.width),
      integer_scanner_(Field(), Notation::integer, 0),
      columns_(options),
      elements_(options.field, options.kind),
      reader_(options),
      spaces_separate_(spaces_always_separate(options.notation)) {}

void RecordParser::parse(Chunk& chunk, std::size_t max_words, bool keep_going, ParsedRecords& batch) {
  batch.clear();
  if (chunk.source->array) return unpack_array(options_, chunk, max_words, keep_going, batch);
  Records& records = batch.records;
  const auto more = [&] { return !chunk.parsed() && records.polys.words() < max_words; };
  while (more() && batch.bad.size() < (keep_going ? kMaxBadRecords : 1)) {
    batch.continue_at(chunk.line);
    const Layout& layout = chunk.source->layout;
    const bool whole_lines = layout.style == Style::records && !layout.selects();
    if (!chunk.overlong && !options_.split && !layout.assembler) {
      if (options_.kind == OperandKind::polynomial) {
        whole_lines ? scan_lines(chunk, max_words, records) : scan_rows(chunk, max_words, records);
      } else if (whole_lines && !layout.index) {
        scan_elements(chunk, max_words, records);
      }
    }
    if (more()) parse_row(chunk, batch);
  }
}

// Returns the start of the next line, or null. Counts the operands, and notes what separates them.
inline const char* RecordParser::scan_line(const char* text, PolyList& polys, HexRows& shape) {
  std::size_t& operands = shape.operands;
  const char* const start = text;
  const std::size_t limit = polys.words() + kMaxRecordWords;

  for (operands = 1;; ++operands) {
    Scanner& scanner =
        operand_kind(options_, operands - 1) == OperandKind::integer ? integer_scanner_ : scanner_;
    const char* const end = scanner.scan(text, polys);
    if (end == nullptr) return operands > 1 ? --operands, past_remark(text) : nullptr;
    if (polys.words() > limit) return nullptr;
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
      return past_remark(text);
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
  scanner_.take_reduced();  // of a line that was given up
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
    if (scanner_.take_reduced()) [[unlikely]]
      note_reduced(chunk, count);
    shape.width = records.polys.width();
    text = next;
    count += 1 + scan_alike(text, shape, max_words, records.polys);
  }
  records.close(arity, count);
  records.abandon();
  chunk.line += count;
  chunk.at = static_cast<std::size_t>(text - chunk.bytes.data());
}

// Takes rows of a table while they are regular.
void RecordParser::scan_rows(Chunk& chunk, std::size_t max_words, Records& records) {
  const std::size_t arity = columns_.start(chunk.source->layout);
  if (arity == 0) return;
  const char *text = chunk.bytes.data() + chunk.at, *const end = chunk.bytes.data() + chunk.bytes.size();
  std::size_t count = 0;
  columns_.take_reduced();
  for (; text != end && records.polys.words() < max_words; ++count) {
    const char* next = columns_.scan(text, records.polys);
    if (next == nullptr) break;
    if (columns_.take_reduced()) [[unlikely]]
      note_reduced(chunk, count);
    text = next;
  }
  records.close(arity, count);
  records.abandon();
  chunk.line += count;
  chunk.at = static_cast<std::size_t>(text - chunk.bytes.data());
}

// Takes lines while each is a regular sequence or matrix.
void RecordParser::scan_elements(Chunk& chunk, std::size_t max_words, Records& records) {
  const std::string_view all = chunk.bytes.view();
  for (; !chunk.parsed() && records.polys.words() < max_words; ++chunk.line) {
    const std::size_t end = all.find('\n', chunk.at);
    if (!elements_.scan(without_blanks(all.substr(chunk.at, end - chunk.at)), records.polys)) return;
    records.close(1);
    chunk.at = end + 1;
  }
}

const Fields& RecordParser::take_fields(Chunk& chunk) {
  static const Fields none;
  const std::string_view all = chunk.bytes.view();
  if (chunk.overlong) {
    chunk.at = all.size(), ++chunk.line;
    if (chunk.unclosed == nullptr) throw InputError("the line is longer than the limit of 64 MiB");
    throw InputError(
        fmt::format("{} does not close within the limit of 64 MiB a line; close it", chunk.unclosed));
  }
  const Location location{chunk.source->name, chunk.line};
  const bool resumed = chunk.at > 0 && all[chunk.at - 1] != '\n';
  const auto finish_row = [&] {
    chunk.at = static_cast<std::size_t>(open_.text.data() - all.data()) + open_.text.size() + 1;
    chunk.line += 1 + (has_any(open_.text, "\r") ? std::ranges::count(open_.text, '\r') : 0);
    open_ = {};
  };
  if (!resumed || open_.source != chunk.source || open_.line != chunk.line) {
    const std::size_t start = resumed ? all.rfind('\n', chunk.at - 1) + 1 : chunk.at;
    open_ = {chunk.source, chunk.line, all.substr(start, all.find('\n', start) - start)};
    try {
      open_.records = reader_.read(open_.text, chunk.source->layout);
    } catch (const InputError&) {
      finish_row();
      throw;
    }
    chunk.source->notes->tell(reader_.doubts(), location);
  }
  const auto taken = static_cast<std::size_t>(all.data() + chunk.at - open_.text.data());
  const std::size_t records = open_.records;
  taken + 1 < records ? void(++chunk.at) : finish_row();
  return records == 0 ? none : reader_.record(taken);
}

void RecordParser::check_count(std::size_t operands) const {
  if (operands >= options_.min_operands && operands <= options_.max_operands) return;
  throw InputError(fmt::format("expected a record '{}' but found {} field{}; {}", options_.record_form,
                               operands, operands == 1 ? "" : "s",
                               operands < options_.min_operands
                                   ? "separate the operands with ';' or a tab"
                                   : "choose fields with --column, make a record of each with --split, or "
                                     "name a list notation with --from"));
}

Doubts RecordParser::read_fields(const Fields& fields, Records& records) {
  // Too few fields may come of an unclosed bracket, which reading them explains better.
  if (fields.size() > options_.max_operands) check_count(fields.size());
  const Doubts doubts = reader_.operands().read(fields, records);
  check_count(fields.size());
  records.close(fields.size());
  return doubts;
}

void RecordParser::parse_row(Chunk& chunk, ParsedRecords& batch) {
  const Source& source = *chunk.source;
  const std::uint64_t line = chunk.line;
  try {
    const Fields& fields = take_fields(chunk);
    if (!fields.empty()) source.notes->tell(read_fields(fields, batch.records), {source.name, line});
  } catch (const InputError& error) {
    batch.records.abandon();
    batch.bad.push_back({batch.records.size(), line,
                         error.what() + std::string(line == source.layout.wordy_line ? kTitleRemedy : "")});
  }
}

}  // namespace polybatch
