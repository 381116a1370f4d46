#include "host/diagnostics/report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace polybatch::diagnostics {
namespace {

constexpr const char* kLibrary = "NTL/FLINT";

/// Three digits and a prefix, as in "12.3 M".
std::string rate(double seconds_each) {
  double value = 1 / seconds_each;
  std::size_t prefix = 0;
  for (; value >= 999.5 && prefix < 4; ++prefix) value /= 1000;
  return fmt::format("{:.3g}{}{}", value, prefix > 0 ? " " : "",
                     std::string_view(" kMGT").substr(prefix, prefix > 0));
}

std::string speed_up(double ratio) { return fmt::format("{:.{}f}x", ratio, ratio < 10 ? 1 : 0); }

std::string field_name(Field field) {
  const Word above = field.p() + 1;
  if (field.p() >> 16 != 0 && std::has_single_bit(above))
    return fmt::format("2^{}-1", std::countr_zero(above));
  return std::to_string(field.p());
}

bool any_gpu(const Report& report) { return std::ranges::any_of(report.targets, &Target::gpu); }

/// Names of hardware come from outside. What would need an escape in JSON or XML is of no interest in them.
std::string tame(std::string text) {
  std::ranges::replace_if(
      text,
      [](char c) {
        return c < ' ' || c > '~' || std::string_view("\"\\<>&").find(c) != std::string_view::npos;
      },
      ' ');
  return text;
}

std::string row(const std::array<std::string, 8>& cells) {
  std::string line = fmt::format("{:<11} {:>7} {:>6}  {:<12} {:>10} {:>9} {:>12} {:>14}", cells[0], cells[1],
                                 cells[2], cells[3], cells[4], cells[5], cells[6], cells[7]);
  return line.erase(line.find_last_not_of(' ') + 1) + "\n";
}

}  // namespace

std::string table_head(const Report& report) {
  std::string text = fmt::format("{}, one host thread\ncpu: {}\n", report.program, report.processor);
  for (const Target& target : report.targets)
    if (target.gpu()) text += fmt::format("{}: {}\n", target.name, target.hardware);
  const bool gpu = any_gpu(report);
  return text + "\n" +
         row({"operation", "p", "degree", "device", "per second", "speed-up", gpu ? "kernels only" : "",
              gpu ? "transfers only" : ""});
}

std::string table_rows(const Report& report, const Measurement& measurement) {
  const auto& [kind, field, n] = measurement.workload;
  std::string text =
      row({name_of(kind), field_name(field), std::to_string(n), kLibrary, rate(measurement.library)});
  for (std::size_t i = 0; i < report.targets.size(); ++i) {
    const Timing& timing = measurement.timings[i];
    text += row({"", "", "", report.targets[i].name, rate(timing.whole),
                 speed_up(measurement.library / timing.whole), timing.kernels > 0 ? rate(timing.kernels) : "",
                 timing.transfers > 0 ? rate(timing.transfers) : ""});
  }
  return text;
}

std::string as_json(const Report& report) {
  std::string rows;
  for (const Measurement& measurement : report.measurements) {
    const auto& [kind, field, n] = measurement.workload;
    for (std::size_t i = 0; i < report.targets.size(); ++i) {
      const Target& target = report.targets[i];
      const Timing& timing = measurement.timings[i];
      rows += fmt::format(
          R"({}    {{"operation": "{}", "p": "{}", "degree": {}, "device": "{}", "hardware": "{}", )"
          R"("per_second": {:.5g}, "library_per_second": {:.5g}, "speed_up": {:.4g}, "batch": {}, "verified": {})",
          rows.empty() ? "" : ",\n", name_of(kind), field.p(), n, target.name, tame(target.hardware),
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
      report.program, tame(report.processor), rows);
}

// Bars of the speed-up on a logarithmic axis, from the libraries' 1x.
std::string as_svg(const Report& report) {
  constexpr double kLeft = 250, kSpan = 520, kWidth = 900, kBar = 13, kGap = 9, kLine = 18;
  constexpr const char* kColours[] = {"#0072b2", "#56b4e9", "#999999", "#009e73",
                                      "#e69f00", "#d55e00", "#cc79a7"};
  double low = 0, high = 1;  // powers of ten
  for (const Measurement& measurement : report.measurements) {
    for (const Timing& timing : measurement.timings) {
      low = std::min(low, std::floor(std::log10(measurement.library / timing.whole)));
      high = std::max(high, std::ceil(std::log10(measurement.library / timing.whole)));
    }
  }
  std::string body;
  const auto x_of = [&](double decades) { return kLeft + kSpan * (decades - low) / (high - low); };
  const auto label = [&](double x, double y, const char* anchor, const std::string& text) {
    body += fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" text-anchor=\"{}\">{}</text>\n", x, y, anchor,
                        tame(text));
  };
  const auto box = [&](double x, double y, double width, double height, const char* colour) {
    body += fmt::format("<rect x=\"{:.1f}\" y=\"{:.1f}\" width=\"{:.1f}\" height=\"{:.1f}\" fill=\"{}\"/>\n",
                        x, y, width, height, colour);
  };

  double y = kLine;
  label(10, y, "start",
        fmt::format("{}: speed-up over {} on one thread of {}", report.program, kLibrary, report.processor));
  for (std::size_t i = 0; i < report.targets.size(); ++i) {
    box(10, (y += kLine) - 10, 11, 11, kColours[i % std::size(kColours)]);
    label(27, y, "start",
          report.targets[i].name + (report.targets[i].gpu() ? ", " + report.targets[i].hardware : ""));
  }
  const double group = kBar * static_cast<double>(report.targets.size()) + kGap;
  y += kLine + kGap;
  for (int decade = static_cast<int>(low); decade <= high; ++decade) {
    box(x_of(decade), y, 1, group * static_cast<double>(report.measurements.size()), "#dddddd");
    label(x_of(decade), y - 5, "middle", fmt::format("{:g}x", std::pow(10, decade)));
  }
  for (const Measurement& measurement : report.measurements) {
    const auto& [kind, field, n] = measurement.workload;
    label(kLeft - 8, y + group / 2, "end",
          fmt::format("{}, p = {}, degree {}", name_of(kind), field_name(field), n));
    for (std::size_t i = 0; i < report.targets.size(); ++i, y += kBar) {
      const double each = measurement.timings[i].whole, ratio = measurement.library / each;
      const double from = x_of(std::min(std::log10(ratio), 0.0)), to = x_of(std::max(std::log10(ratio), 0.0));
      box(from, y, to - from, kBar - 1, kColours[i % std::size(kColours)]);
      label(to + 4, y + kBar - 3, "start", fmt::format("{} ({}/s)", speed_up(ratio), rate(each)));
    }
    y += kGap;
  }
  return fmt::format(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0}\" height=\"{1}\" viewBox=\"0 0 {0} {1}\" "
      "font-family=\"sans-serif\" font-size=\"11\">\n<rect width=\"100%\" height=\"100%\" "
      "fill=\"white\"/>\n{2}</svg>\n",
      kWidth, y + kGap, body);
}

}  // namespace polybatch::diagnostics
