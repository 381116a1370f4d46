// Measures devices beside NTL or FLINT, on one host thread, with the data in memory.
#pragma once
#include "host/diagnostics/problems.hpp"
#include "host/diagnostics/targets.hpp"

namespace polybatch::diagnostics {

/// Seconds for one item: a record, or a polynomial that a search finds.
struct Timing {
  double whole = 0;                   // packing, transfers and unpacking included
  double kernels = 0, transfers = 0;  // on a GPU, by its own events
  std::size_t batch = 0;              // the items of one call
  std::size_t verified = 0;
};

struct Measurement {
  Case what;
  double library = 0;           // seconds for one item on the faster library, a call at a time
  std::vector<Timing> timings;  // one for each target
  std::string caption = {};     // for the chart, in place of the case
};

/// What `bench` measures of a subject unless it is told otherwise.
std::vector<Case> usual_cases(const Subject& subject);

/// Spends about `seconds` on each timing, in turns, after checking its results. Throws VerificationError.
Measurement measure(const Case& what, const std::vector<Target>& targets, double seconds);

}  // namespace polybatch::diagnostics
