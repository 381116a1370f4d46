// The commands that do not stream through the batch pipeline, and what they have in common.
#pragma once
#include "cli/options.hpp"
#include "cli/progress.hpp"
#include "host/io/collect.hpp"
#include "host/io/result_writer.hpp"

namespace polybatch::cli {

Command shared_command();
Command explain_command();

/// Follows --keep-going, and counts the records that it lets pass.
class BadRecords {
 public:
  explicit BadRecords(const Arguments& arguments) : keep_going_(arguments.has("keep-going")) {}

  /// Reports a bad record and calls `mark` to put it in the output. Empty without --keep-going.
  OnBadRecord handler(OnBadRecord mark);
  int exit_status() const { return count_ > 0 ? 2 : 0; }

 private:
  bool keep_going_;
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

}  // namespace polybatch::cli
