// Measurements as a table, as JSON and as a chart.
#pragma once
#include <algorithm>

#include "host/diagnostics/bench.hpp"

namespace polybatch::diagnostics {

struct Report {
  std::string program;    // its name and version
  std::string processor;  // on which the libraries ran
  std::vector<Target> targets;
  std::vector<Measurement> measurements;

  bool any_gpu() const { return std::ranges::any_of(targets, &Target::gpu); }
};

/// The table comes in pieces, so that rows can appear as they are measured.
std::string table_head(const Report& report);
std::string table_rows(const Report& report, const Measurement& measurement);

std::string as_json(const Report& report);
std::string as_svg(const Report& report);

}  // namespace polybatch::diagnostics
