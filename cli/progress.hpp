// What goes to standard error: messages, the progress bar and the summary of --stats.
#pragma once
#include "polybatch/commands.hpp"

namespace polybatch::cli {

/// "polybatch: " and the message, as a line that takes the place of any progress bar. Thread-safe.
void tell(const std::string& message);
/// The same, marked as a note.
void note(const std::string& message);

/// Runs the command with its messages and its progress on standard error, and returns the exit status.
int run_with_progress(const Command& command, Arguments arguments);

/// One state of the bar.
std::string progress_line(const Progress& progress);

}  // namespace polybatch::cli
