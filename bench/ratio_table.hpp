// The measured lines, as the tables of docs/performance.md and as the README's chart.
#pragma once
#include "bench/comparison.hpp"

namespace polybatch::bench {

/// Times are seconds for one item, and 0 where there is none.
struct Line {
  Section section;
  std::string name, library;
  double library_seconds, seconds, two_threads, other_isa;

  double ratio() const { return library_seconds / seconds; }
};

/// What the lines were measured on.
struct Setting {
  DeviceChoice choice;
  std::string other_isa, revision;
};

std::string as_markdown(const std::vector<Line>& lines, const Setting& setting);
std::string as_chart(const std::vector<Line>& lines, const Setting& setting);

}  // namespace polybatch::bench
