#include "host/diagnostics/report.hpp"

#include <array>

#include "host/diagnostics/figures.hpp"

namespace polybatch::diagnostics {
namespace {

std::string row(const std::array<std::string, 8>& cells) {
  std::string line = fmt::format("{:<11} {:>7} {:>6}  {:<12} {:>10} {:>9} {:>12} {:>14}", cells[0], cells[1],
                                 cells[2], cells[3], cells[4], cells[5], cells[6], cells[7]);
  return line.erase(line.find_last_not_of(' ') + 1) + "\n";
}

/// Names of hardware come from outside.
std::string json_text(std::string_view text) {
  std::string escaped;
  for (const char c : text)
    escaped += c == '"' || c == '\\' ? std::string{'\\', c}
               : c < ' ' || c > '~'  ? fmt::format("\\u{:04x}", c & 0xff)
                                     : std::string(1, c);
  return escaped;
}

}  // namespace

std::string table_head(const Report& report) {
  std::string text = fmt::format("{}, one host thread\ncpu: {}\n", report.program, report.processor);
  for (const Target& target : report.targets)
    if (target.gpu()) text += fmt::format("{}: {}\n", target.name, target.hardware);
  const bool gpu = report.any_gpu();
  return text + "\n" +
         row({"operation", "p", "degree", "device", "per second", "speed-up", gpu ? "kernels only" : "",
              gpu ? "transfers only" : ""});
}

std::string table_rows(const Report& report, const Measurement& measurement) {
  const auto& [subject, field, n] = measurement.what;
  std::string text =
      row({subject->name, field_name(field), std::to_string(n), kLibrary, rate(measurement.library)});
  for (std::size_t i = 0; i < report.targets.size(); ++i) {
    const Timing& timing = measurement.timings[i];
    text += row({"", "", "", report.targets[i].name, rate(timing.whole),
                 speed_up(measurement.library / timing.whole), kernel_rate(report.targets[i], timing),
                 timing.transfers > 0 ? rate(timing.transfers) : ""});
  }
  return text;
}

std::string as_json(const Report& report) {
  std::string rows;
  for (const Measurement& measurement : report.measurements) {
    const auto& [subject, field, n] = measurement.what;
    for (std::size_t i = 0; i < report.targets.size(); ++i) {
      const Target& target = report.targets[i];
      const Timing& timing = measurement.timings[i];
      rows += fmt::format(
          R"({}    {{"operation": "{}", "p": "{}", "degree": {}, "device": "{}", "hardware": "{}", )"
          R"("per_second": {:.5g}, "library_per_second": {:.5g}, "speed_up": {:.4g}, "batch": {}, "verified": {})",
          rows.empty() ? "" : ",\n", subject->name, field.p(), n, target.name, json_text(target.hardware),
          1 / timing.whole, 1 / measurement.library, measurement.library / timing.whole, timing.batch,
          timing.verified);
      if (target.gpu())
        rows += fmt::format(R"(, "kernel_seconds_each": {:.5g}, "transfer_seconds_each": {:.5g})",
                            timing.kernels, timing.transfers);
      rows += "}";
    }
  }
  return fmt::format(
      "{{\n  \"format\": 1,\n  \"program\": \"{}\",\n  \"processor\": \"{}\",\n  \"results\": [\n{}\n  "
      "]\n}}\n",
      report.program, json_text(report.processor), rows);
}

}  // namespace polybatch::diagnostics
