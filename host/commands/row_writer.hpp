// What the commands that do not stream through the batch pipeline have in common.
#pragma once
#include "host/commands/options.hpp"
#include "host/io/collect.hpp"
#include "host/io/result_writer.hpp"
#include "host/pipeline/meter.hpp"

namespace polybatch {

/// Follows --keep-going, and counts the records that it lets pass.
class BadRecords {
 public:
  explicit BadRecords(const Arguments& arguments) : arguments_(arguments) {}

  /// Reports a bad record and calls `mark` to put it in the output. Empty without --keep-going.
  OnBadRecord handler(OnBadRecord mark) {
    if (!arguments_.has("keep-going")) return {};
    return [this, mark = std::move(mark)](const Location& location, const std::string& cause) {
      ++count_;
      arguments_.on_error(location.with(cause));
      mark(location, cause);
    };
  }
  std::uint64_t count() const { return count_; }

 private:
  const Arguments& arguments_;
  std::uint64_t count_ = 0;
};

/// Writes rows one at a time, on one thread.
class RowWriter {
 public:
  /// `columns` may change until the first row.
  RowWriter(const OutputOptions& options, const Columns& columns)
      : writer_(options, columns), rows_(options, columns, block_) {}

  /// Calls fill(rows) for the cells of a row, and leaves no trace of the row if that throws.
  template <class Fill>
  void row(const Location& location, Fill fill) {
    make_room();
    rows_.begin(location);
    try {
      fill(rows_);
      rows_.end();
    } catch (const InputError&) {
      rows_.abandon();
      throw;
    }
  }
  void error(const Location& location, std::string_view cause) { make_room(), rows_.error(location, cause); }
  void flush() { writer_.write(block_), block_.clear(); }
  void commit() { flush(), writer_.commit(); }

 private:
  void make_room() {
    if (rows_.size() >= 1 << 16) flush();
  }

  ResultWriter writer_;
  Block block_;
  Rows rows_;
};

}  // namespace polybatch
