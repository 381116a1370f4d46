// What goes to standard error: messages, the progress bar and the summary of --stats.
#pragma once
#include <cstdint>
#include <optional>

#include "cli/command.hpp"
#include "host/pipeline/stopwatch.hpp"

namespace polybatch::cli {

/// "polybatch: " and the message, as a line that takes the place of any progress bar. Thread-safe.
void tell(const std::string& message);
/// The same, marked as a note.
void note(const std::string& message);

/// A bar with the rate and the time left, shown only on a terminal and once the run has lasted a moment.
/// One call at a time.
class Progress {
 public:
  /// `unit` is what is counted, such as "records".
  Progress(const Arguments& arguments, std::string unit);
  Progress(const Progress&) = delete;
  ~Progress() { clear(); }

  /// For a resumed run: this much was done before, and is left out of the rate.
  void start_from(std::uint64_t count, double fraction);
  /// `fraction` runs from 0 to 1, and is negative if the end is not known.
  void update(std::uint64_t count, double fraction);
  /// Call before writing results, which may go to the same terminal.
  void make_way();
  /// Removes the bar and, with --stats, prints the summary. `verified` is left out if not given.
  void finish(std::uint64_t count, const std::string& device, unsigned threads,
              std::optional<std::uint64_t> verified);

 private:
  void clear();

  std::string unit_;
  bool enabled_, shares_terminal_, stats_, shown_ = false;
  Stopwatch watch_;
  double next_draw_ = 0.5, first_fraction_ = 0;
  std::uint64_t first_count_ = 0;
};

/// One state of the bar. A negative `fraction` or `seconds_left` is unknown.
std::string progress_line(std::uint64_t count, const std::string& unit, double rate, double fraction,
                          double seconds_left);

}  // namespace polybatch::cli
