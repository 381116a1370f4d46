#include "host/io/collect.hpp"

#include "host/io/input.hpp"
#include "polybatch/error.hpp"

namespace polybatch {
namespace {

void report(const Location& location, const std::string& cause, const OnBadRecord& on_bad) {
  if (!on_bad) throw InputError(location.with(cause));
  on_bad(location, cause);
}

template <class Step>
void attempt(const Location& location, const OnBadRecord& on_bad, Step step) {
  try {
    step();
  } catch (const InputError& error) {
    report(location, error.what(), on_bad);
  }
}

}  // namespace

std::vector<std::string> for_each_record(
    const InputOptions& options,
    const std::function<void(const Location&, const Records&, std::size_t)>& visit, const OnBadRecord& on_bad,
    const std::function<bool(const Location&, const Fields&)>& claim) {
  Input input(options);
  RecordParser parser(options);
  ParsedRecords batch;
  for (Chunk chunk; !chunk.parsed() || input.next(chunk, {});) {
    if (claim && !chunk.source->array) {
      const Location location{chunk.source->name, chunk.line};
      attempt(location, on_bad, [&] {
        const Fields& fields = parser.take_fields(chunk);
        if (fields.empty() || claim(location, fields)) return;
        batch.clear();
        chunk.source->notes->tell(parser.read_fields(fields, batch.records), location);
        visit(location, batch.records, 0);
      });
      continue;
    }
    parser.parse(chunk, 1 << 16, static_cast<bool>(on_bad), batch);
    auto bad = batch.bad.begin();
    for (std::size_t i = 0; i <= batch.records.size(); ++i) {
      for (; bad != batch.bad.end() && bad->before == i; ++bad)
        report({chunk.source->name, bad->line}, bad->cause, on_bad);
      if (i == batch.records.size()) break;
      const Location location{chunk.source->name, batch.line_of(i)};
      attempt(location, on_bad, [&] { visit(location, batch.records, i); });
    }
  }
  return input.layouts();
}

std::vector<std::string> for_each_text_record(
    const InputOptions& options, const std::function<void(const Location&, const Fields&)>& visit,
    const OnBadRecord& on_bad) {
  Input input(options);
  RecordParser parser(options);
  for (Chunk chunk; !chunk.parsed() || input.next(chunk, {});) {
    if (chunk.source->array)
      throw InputError(std::string(chunk.source->name) + ": this command reads text, not .npy");
    const Location location{chunk.source->name, chunk.line};
    attempt(location, on_bad, [&] {
      const Fields& fields = parser.take_fields(chunk);
      if (fields.empty()) return;
      parser.check_count(fields.size());
      visit(location, fields);
    });
  }
  return input.layouts();
}

}  // namespace polybatch
