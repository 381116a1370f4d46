#include "host/batch/reporter.hpp"

namespace polybatch {

void Reporter::step(std::size_t bytes, Rows& rows, Report& report) {
  std::size_t stop = batch_.records.size();
  if (bad_ < batch_.bad.size()) {
    const BadRecord& bad = batch_.bad[bad_];
    if (bad.before == next_) return ++bad_, refuse(bad.line, bad.cause, rows, report);
    stop = bad.before;
  }
  if (rejected_ < results_.rejections.size()) {
    const Rejection& rejection = results_.rejections[rejected_];
    if (rejection.record == next_)
      return ++rejected_, refuse(batch_.line_of(next_++), rejection.cause, rows, report);
    stop = std::min(stop, rejection.record);
  }
  if (write_many(stop, bytes, rows)) return;
  try {
    for (const std::size_t full = rows.size() + bytes; next_ < stop && rows.size() < full;)
      write_one(next_++, rows);
  } catch (const InputError& error) {
    rows.abandon();
    refuse(batch_.line_of(next_ - 1), error.what(), rows, report);
  }
}

// The fast way, for rows that carry no location and results that form a matrix.
bool Reporter::write_many(std::size_t stop, std::size_t bytes, Rows& rows) {
  if (job_.filter || job_.output.format == Format::csv || job_.output.format == Format::jsonl) return false;
  if (job_.results[0].kind == ValueKind::verdict) {
    rows.verdicts(std::span(results_.verdicts).subspan(next_, stop - next_));
    next_ = stop;
    return true;
  }
  const std::size_t row_words = polys_.arity() * polys_.polys.width();
  const auto is_poly = [](const Parameter& result) { return result.kind == ValueKind::polynomial; };
  // In an array, a missing value is the 0 that stands in for it.
  const bool complete = results_.verdicts.empty() || job_.output.format == Format::npy;
  // Where printing can fail, the failure must be pinned on one record.
  if (!std::ranges::all_of(job_.results, is_poly) || !complete || row_words == 0 ||
      is_partial(job_.output.notation))
    return false;
  const std::size_t most_per_word = job_.output.field.binary() ? 512 : 32;
  const std::size_t count = std::clamp<std::size_t>(bytes / (row_words * most_per_word), 1, stop - next_);
  try {
    rows.polys(polys_.polys, polys_.start(next_), count, polys_.arity());
  } catch (const InputError&) {
    return false;  // the first of them does not fit the array, and write_one() will say so
  }
  next_ += count;
  return true;
}

void Reporter::write_one(std::size_t record, Rows& rows) const {
  if (job_.filter && results_.verdicts[record] != Verdict::yes) return;
  rows.begin({file_, batch_.line_of(record)});
  if (job_.filter || &polys_ == &batch_.records) {
    for (std::size_t k = 0; k < batch_.records.count(record); ++k) rows.poly(batch_.records.at(record, k));
  } else {
    write_result(job_.results, results_, record, rows);
  }
  rows.end();
}

void Reporter::refuse(std::uint64_t line, const std::string& cause, Rows& rows, Report& report) const {
  const Location location{file_, line};
  report.errors.push_back(location.with(cause));
  if (job_.keep_going) rows.error(location, cause);
}

}  // namespace polybatch
