#include "bench/ratio_table.hpp"

#include <fmt/format.h>

#include "host/diagnostics/figures.hpp"
#include "host/diagnostics/report.hpp"

namespace polybatch::bench {
namespace {

constexpr std::pair<Section, const char*> kSections[] = {{Section::binary, "Batches over GF(2)"},
                                                         {Section::high_degrees, "High degrees over GF(2)"},
                                                         {Section::odd, "Batches over Z_p"},
                                                         {Section::processes, "Files and searches"}};

/// The lines of the chart, and their captions.
constexpr std::pair<const char*, const char*> kHeadlines[] = {
    {"search p=2 n=32, all, unordered", "All primitives of degree 32, any order"},
    {"search p=2 n=32, all, ascending", "All primitives of degree 32, ascending"},
    {"search p=3 n=16, all, ascending", "All primitives mod 3 of degree 16, ascending"},
    {"search p=2 n=64, a window", "Primitives of degree 64, ascending"},
    {"gcd p=2 n=63", "gcd over GF(2), degree 63"},
    {"xgcd p=2 n=63", "Extended gcd over GF(2), degree 63"},
    {"irreducible p=2 n=63", "Irreducibility over GF(2), degree 63"},
    {"irreducible x^19937 + x^881 + 1", "Irreducibility of a trinomial, degree 19937"},
    {"gcd p=2 n=1023", "gcd over GF(2), degree 1023"},
    {"gcd p=65521 n=64", "gcd mod 65521, degree 64"},
    {"gcd p=2^31-1 n=64", "gcd mod 2^31-1, degree 64"},
    {"gcd p=2^61-1 n=64", "gcd mod 2^61-1, degree 64"}};

std::string duration(double seconds) {
  for (const char* unit : {"s", "ms", "µs"}) {
    if (seconds >= 0.9995) return fmt::format("{:.3g} {}", seconds, unit);
    seconds *= 1000;
  }
  return fmt::format("{:.3g} ns", seconds);
}

std::string cpu_path(const Setting& setting) {
  return diagnostics::targets_of(setting.choice).front().choice.isa;
}

std::string table_of(const std::vector<Line>& lines, Section section, const std::string& other_isa) {
  const bool threads = section == Section::processes, other = !other_isa.empty();
  std::string rows;
  for (const Line& line : lines) {
    if (line.section != section) continue;
    rows += fmt::format("| {} | {} | {} | {} | {} |", line.name, duration(line.seconds),
                        duration(line.library_seconds), line.library, diagnostics::speed_up(line.ratio()));
    if (threads) rows += fmt::format(" {:.2f} |", line.seconds / line.two_threads);
    if (other) rows += fmt::format(" {:.2f} |", line.seconds / line.other_isa);
    rows += "\n";
  }
  if (rows.empty()) return rows;
  return fmt::format("| work | polybatch | baseline | library | ratio |{}{}\n|---|--:|--:|---|--:|{}{}\n{}",
                     threads ? " two threads |" : "", other ? " " + other_isa + " |" : "",
                     threads ? "--:|" : "", other ? "--:|" : "", rows);
}

}  // namespace

std::string as_markdown(const std::vector<Line>& lines, const Setting& setting) {
  std::string text = fmt::format("Measured{} on one thread of {} (`{}`), against {}.\n",
                                 setting.revision.empty() ? "" : " at revision " + setting.revision,
                                 list_devices().processor, cpu_path(setting), libraries::versions());
  for (const auto& [section, title] : kSections)
    if (const std::string table = table_of(lines, section, setting.other_isa); !table.empty())
      text += fmt::format("\n### {}\n\n{}", title, table);
  return text;
}

std::string as_chart(const std::vector<Line>& lines, const Setting& setting) {
  diagnostics::Report report{"polybatch",
                             fmt::format("{}, against {}", list_devices().processor, libraries::versions()),
                             {diagnostics::targets_of(setting.choice).front()}};
  for (const auto& [name, caption] : kHeadlines)
    if (const auto line = std::ranges::find(lines, name, &Line::name); line != lines.end())
      report.measurements.push_back({{}, line->library_seconds, {{line->seconds}}, caption});
  return as_svg(report);
}

}  // namespace polybatch::bench
