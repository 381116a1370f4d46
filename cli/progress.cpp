#include "cli/progress.hpp"

#include <fmt/format.h>
#include <strings.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cstdio>
#include <cstdlib>

namespace polybatch::cli {
namespace {

constexpr const char* kEraseLine = "\r\x1b[K";

bool can_draw() {
  const char* terminal = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (terminal == nullptr || std::string_view(terminal) != "dumb");
}

// One call, so that the lines of several threads do not mix.
void emit(const std::string& text) { std::fwrite(text.data(), 1, text.size(), stderr); }

std::string scaled(double value) {
  const char* prefix = " kMGTPE";
  for (; value >= 999.5 && prefix[1] != 0; ++prefix) value /= 1000;
  return fmt::format("{:.3g}{}", value, *prefix == ' ' ? "" : std::string(1, *prefix));
}

std::string duration(double seconds) {
  if (seconds >= 1000 * 86400.0) return scaled(seconds / (365.25 * 86400)) + " years";
  if (seconds >= 2 * 86400) return fmt::format("{:.0f} days", seconds / 86400);
  const auto whole = static_cast<int>(seconds + 0.999);
  return fmt::format("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
}

/// Shown only on a terminal, and once the run has lasted a moment.
class ProgressBar {
 public:
  ProgressBar() = default;
  ProgressBar(const ProgressBar&) = delete;
  ~ProgressBar() { clear(); }

  void draw(const Progress& progress) {
    // A step is reported only if it is long, and may not be heard of again until it ends.
    const bool new_step = !progress.step.empty() && progress.step != step_;
    if (progress.seconds < next_draw_ && !new_step) return;
    step_ = progress.step;
    next_draw_ = progress.seconds + 0.1;
    std::string line = progress_line(progress);
    // A line that wraps could not be erased.
    if (winsize size{}; ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0)
      line.resize(std::min<std::size_t>(line.size(), size.ws_col - 1));
    emit(kEraseLine + line);
    shown_ = true;
  }

  void clear() {
    if (shown_.exchange(false)) emit(kEraseLine);
  }

 private:
  double next_draw_ = 0.5;
  std::string_view step_;
  std::atomic<bool> shown_ = false;
};

void print_stats(const Summary& summary, bool sampled) {
  const Progress& done = summary.progress;
  for (const std::string& remark : summary.remarks) tell(remark);
  tell(fmt::format("{} {} in {:.3f} s, {}/s; device {}, {} thread{}{}", done.count, done.unit, done.seconds,
                   scaled(done.per_second), summary.device, summary.threads, summary.threads == 1 ? "" : "s",
                   summary.verified ? fmt::format("; {} verified", *summary.verified) : ""));
  if (summary.verified == 0 && done.count > 0 && sampled)
    tell(
        "nothing could be verified: no check fitted in 5% of the run or 10 ms; --verify all checks every "
        "result");
}

}  // namespace

void tell(const std::string& message) {
  emit(fmt::format("{}polybatch: {}{}", can_draw() ? kEraseLine : "", message,
                   message.ends_with('\n') ? "" : "\n"));
}

void note(const std::string& message) { tell("note: " + message); }

std::string progress_line(const Progress& progress) {
  std::string line = fmt::format("{} {}, {}/s", scaled(static_cast<double>(progress.count)), progress.unit,
                                 scaled(progress.per_second));
  if (progress.seconds_left >= 0) line += ", " + duration(progress.seconds_left) + " left";
  // Until the first result, the bar is that of the step.
  const bool of_step = !progress.step.empty() && progress.count == 0;
  if (!progress.step.empty()) line = (of_step ? "" : line + "; ") + std::string(progress.step);
  const double fraction = std::min(of_step ? progress.step_fraction : progress.fraction, 1.0);
  if (fraction < 0) return line;
  return fmt::format("[{:<24}] {:3}% {}", std::string(static_cast<std::size_t>(24 * fraction), '#'),
                     static_cast<int>(100 * fraction), line);
}

int run_with_progress(const Command& command, Arguments arguments) {
  ProgressBar bar;
  arguments.on_note = note;
  arguments.on_error = tell;
  if (!arguments.has("quiet") && can_draw())
    arguments.on_progress = [&](const Progress& progress) { return bar.draw(progress), true; };
  if (arguments.text("output", "-") == "-" && isatty(STDOUT_FILENO) != 0)
    arguments.on_output = [&] { bar.clear(); };
  const Summary summary = command.run(arguments);
  bar.clear();
  const bool sampled = strcasecmp(arguments.text("verify", "sample").c_str(), "sample") == 0;
  if (arguments.has("stats") && !summary.device.empty()) print_stats(summary, sampled);
  if (summary.bad == 0) return 0;
  tell(fmt::format("bad records: {} of {}", summary.bad, summary.progress.count));
  return 2;
}

}  // namespace polybatch::cli
