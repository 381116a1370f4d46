#include "host/search/audit.hpp"

#include <fmt/format.h>

#include "host/notation/notation.hpp"
#include "host/reference/reference.hpp"
#include "host/search/lookup.hpp"
#include "host/search/numbers.hpp"

namespace polybatch::search {
namespace {

// Most candidates fail at once, so many can be checked for the price of one result.
constexpr Word kPositionsPerResult = 8, kPositionsForAll = 1024;

}  // namespace

bool Auditor::qualifies(std::int64_t n, PolyView f) const {
  const Field field = options_.field;
  if (degree(field, f) != n || coefficient(field, f, n) != 1 || !reference::irreducible(field, f))
    return false;
  return options_.irreducible ||
         reference::primitive(field, f, factored_group(field, n, groups_)) == Verdict::yes;
}

void Auditor::fail(PolyView f, bool listed) const {
  throw VerificationError(fmt::format("the search {} {}, but the reference path finds that it is {}{}",
                                      listed ? "listed" : "left out", format_poly(options_.field, f),
                                      listed ? "not " : "", options_.property()));
}

void Auditor::check_result(std::int64_t n, PolyView f) const {
  if (!qualifies(n, f)) fail(f, true);
}

void Auditor::check_position(const Task& task, Word offset, const PolyList& found) {
  task.space->at(task.first + offset, scratch_, candidate_);
  if (options_.no_reciprocals && mirror_.is_larger(candidate_)) return;
  const bool listed = task.space->key.method == Method::draw ? contains(found, candidate_)
                                                             : find_ascending(found, candidate_).has_value();
  if (!listed && qualifies(task.space->key.degree, candidate_)) fail(candidate_, false);
}

Word Auditor::check(const Task& task, const PolyList& found, Verify verify) {
  if (verify == Verify::none) return 0;
  const std::int64_t n = task.space->key.degree;
  const Word positions = task.space->key.method == Method::generate ? 0 : task.count;
  if (verify == Verify::all) {
    for (std::size_t i = 0; i < found.size(); ++i) check_result(n, found[i]);
    for (Word i = 0; i < std::min(positions, kPositionsForAll); ++i)
      check_position(task, positions <= kPositionsForAll ? i : random_.below(positions), found);
    return found.size();
  }

  // A result means that the group is factored. Without one, asking for it could be most of the run.
  const std::size_t primes = options_.irreducible || found.empty() ? 0 : groups_.of_degree(n).primes.size();
  const double seconds = reference::irreducible_seconds(options_.field, n) +
                         (options_.irreducible ? 0 : reference::primitive_seconds(options_.field, n, primes));
  const Word first = found.empty() ? 0 : random_.below(found.size());
  Word checked = 0;
  do {
    if (!found.empty()) {
      if (!sampler_.run(seconds, [&] { check_result(n, found[(first + checked) % found.size()]); })) break;
      ++checked;
    }
    for (Word i = 0; i < std::min(positions, kPositionsPerResult); ++i)
      sampler_.run(seconds, [&] { check_position(task, random_.below(positions), found); });
  } while (checked < found.size());
  return checked;
}

}  // namespace polybatch::search
