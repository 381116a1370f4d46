// Writes the results of one batch as rows, with its bad records in their places. It goes a step at a time,
// because text can be a hundred times the size of the polynomials.
#pragma once
#include "host/batch/job.hpp"
#include "host/io/record_parser.hpp"

namespace polybatch {

/// The output of a chunk, or of a part of one.
struct Report {
  Block block;
  std::vector<std::string> notes;
  std::vector<std::string> errors;  // without --keep-going at most one, which follows the block
  std::uint64_t records = 0;
};

class Reporter {
 public:
  Reporter(const BatchJob& job, const ParsedRecords& batch, const Results& results)
      : job_(job), batch_(batch), results_(results), polys_(job.echoes() ? batch.records : results.values) {}

  /// Call when the batch and the results are new.
  void restart(std::string_view file) { file_ = file, next_ = bad_ = rejected_ = 0; }
  bool done() const { return next_ == batch_.records.size() && bad_ == batch_.bad.size(); }
  /// Writes one bad record, or rows of about `bytes` at most.
  void step(std::size_t bytes, Rows& rows, Report& report);

 private:
  bool write_many(std::size_t stop, std::size_t bytes, Rows& rows);
  void write_one(std::size_t record, Rows& rows) const;
  void refuse(std::uint64_t line, const std::string& cause, Rows& rows, Report& report) const;

  const BatchJob& job_;
  const ParsedRecords& batch_;
  const Results& results_;
  const Records& polys_;
  std::string_view file_;
  std::size_t next_ = 0, bad_ = 0, rejected_ = 0;
};

}  // namespace polybatch
