// Makes a search resumable. Results are appended to OUTPUT.partial, and the checkpoint is replaced only
// once what it counts is on the disk, so the two agree after a crash at any moment.
#pragma once
#include <future>

#include "host/io/file.hpp"
#include "host/pipeline/stopwatch.hpp"
#include "host/search/checkpoint.hpp"

namespace polybatch::search {

class Journal {
 public:
  /// Loads the checkpoint at `path`, or starts one. A count has no draft, as its position holds its results.
  /// Throws InputError if the checkpoint is damaged, is of another search, or does not fit the draft.
  Journal(std::string path, const Options& options, const OutputOptions& output, const Columns& columns,
          double interval_seconds);

  /// Where the search is to start.
  const Position& start() const { return start_; }
  /// Whether write() needs results formatted. An array is laid out only when its length is known.
  bool wants_blocks() const { return output_.format != Format::npy; }

  void write(const PolyList& polys, const Block& block);
  /// Saves the position if that is due, without waiting for the disk.
  void reached(const Position& position);
  /// After the last position: puts the output under its name. The checkpoint stays, and says so.
  void finish();

 private:
  bool load();
  void open_draft(bool resuming);
  void save(const Checkpoint& checkpoint);
  void write_array();

  std::string path_;
  const Options& options_;
  const OutputOptions& output_;
  const Columns& columns_;
  double interval_;
  Stopwatch since_save_;
  Checkpoint checkpoint_;
  Position start_;
  std::string target_;      // the output, past any symbolic links
  bool published_ = false;  // whether an earlier run has put it there
  File draft_;
  std::future<void> saving_;  // last, so that it ends before what it uses
};

}  // namespace polybatch::search
