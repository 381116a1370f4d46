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
      : options_(options), columns_(columns), writer_(options, columns) {}

  /// Calls fill(rows) for the cells of a row, and leaves no trace of the row if that throws.
  template <class Fill>
  void row(const Location& location, Fill fill) {
    Rows& rows = open();
    rows.begin(location);
    try {
      fill(rows);
      rows.end();
    } catch (const InputError&) {
      rows.abandon();
      throw;
    }
  }
  void error(const Location& location, std::string_view cause) { open().error(location, cause); }
  void flush();
  void commit();

 private:
  Rows& open();

  const OutputOptions& options_;
  const Columns& columns_;
  ResultWriter writer_;
  Block block_;
  std::optional<Rows> rows_;
};

}  // namespace polybatch::cli
