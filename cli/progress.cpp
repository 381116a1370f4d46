#include "cli/progress.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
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

}  // namespace

void tell(const std::string& message) {
  emit(fmt::format("{}polybatch: {}{}", can_draw() ? kEraseLine : "", message,
                   message.ends_with('\n') ? "" : "\n"));
}

void note(const std::string& message) { tell("note: " + message); }

std::string progress_line(std::uint64_t count, const std::string& unit, double rate, double fraction,
                          double seconds_left) {
  std::string line = fmt::format("{} {}, {}/s", scaled(static_cast<double>(count)), unit, scaled(rate));
  if (seconds_left >= 0) line += ", " + duration(seconds_left) + " left";
  if (fraction < 0) return line;
  fraction = std::min(fraction, 1.0);
  return fmt::format("[{:<24}] {:3}% {}", std::string(static_cast<std::size_t>(24 * fraction), '#'),
                     static_cast<int>(100 * fraction), line);
}

Progress::Progress(const Arguments& arguments, std::string unit)
    : unit_(std::move(unit)),
      enabled_(!arguments.has("quiet") && can_draw()),
      shares_terminal_(arguments.text("output", "-") == "-" && isatty(STDOUT_FILENO) != 0),
      stats_(arguments.has("stats")) {}

void Progress::start_from(std::uint64_t count, double fraction) {
  first_count_ = count;
  first_fraction_ = std::max(fraction, 0.0);
}

void Progress::update(std::uint64_t count, double fraction) {
  const double now = enabled_ ? watch_.seconds() : 0;
  if (now < next_draw_) return;
  next_draw_ = now + 0.1;
  const double left = fraction > first_fraction_ ? now * (1 - fraction) / (fraction - first_fraction_) : -1;
  std::string line =
      progress_line(count, unit_, static_cast<double>(count - first_count_) / now, fraction, left);
  // A line that wraps could not be erased.
  if (winsize size{}; ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0)
    line.resize(std::min<std::size_t>(line.size(), size.ws_col - 1));
  emit(kEraseLine + line);
  shown_ = true;
}

void Progress::make_way() {
  if (shares_terminal_) clear();
}

void Progress::clear() {
  if (shown_) std::fputs(kEraseLine, stderr);
  shown_ = false;
}

void Progress::finish(std::uint64_t count, const std::string& device, unsigned threads,
                      std::optional<std::uint64_t> verified) {
  clear();
  if (!stats_) return;
  const double time = watch_.seconds();
  tell(fmt::format("{} {} in {:.3f} s, {}/s; device {}, {} thread{}{}", count, unit_, time,
                   scaled(static_cast<double>(count - first_count_) / time), device, threads,
                   threads == 1 ? "" : "s", verified ? fmt::format("; {} verified", *verified) : ""));
}

}  // namespace polybatch::cli
