// The first half of --best: a pass over all the candidates that finds how good the best of each degree is.
// The second half is then an ordinary search with that as its bar.
#pragma once
#include "host/search/workers.hpp"

namespace polybatch::search {

/// The search that a survey walks through: every candidate that the filters allow, in order.
inline Options survey_options(Options options) {
  options.limit.reset();
  options.random.reset();
  options.shard = options.shards = 1;
  options.least_weight = options.unordered = false;
  options.count = true;
  return options;
}

/// Whether the larger of each reciprocal pair is left out. The two have the same distances, so a survey
/// needs only one, as long as its filters allow both.
inline bool skips_reciprocals(const Options& options, const WorkUnit& unit) {
  return options.no_reciprocals || (unit.survey && !options.exponents && !options.start && !options.stop);
}

}  // namespace polybatch::search
