// Puts out blocks of rows, with whatever the format needs around them.
#pragma once
#include "host/io/output.hpp"
#include "host/io/rows.hpp"

namespace polybatch {

/// What precedes the rows of a text format: the header line of CSV, and otherwise nothing.
std::string header_line(const OutputOptions& options, const Columns& columns);

class ResultWriter {
 public:
  /// Opens the output. `columns` must outlive the writer, and may change until the first write.
  ResultWriter(const OutputOptions& options, const Columns& columns);

  void write(const Block& block);
  /// Completes the output. Without this, no file appears.
  void commit();

 private:
  File& array() { return output_.is_draft() ? output_.file() : spool_; }
  std::size_t element_size() const;
  void write_array(const Block& block);
  void widen_array();
  void finish_array();

  OutputOptions options_;
  const Columns& columns_;
  Output output_;
  bool started_ = false;
  File spool_;                    // holds an array that is bound for a pipe
  std::vector<Block::Run> runs_;  // of the array so far, by ascending width
  std::string padded_;
};

}  // namespace polybatch
