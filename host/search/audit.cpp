#include "host/search/audit.hpp"

#include <fmt/format.h>

#include "host/libraries/arithmetic.hpp"
#include "host/libraries/estimates.hpp"
#include "host/notation/notation.hpp"
#include "host/reference/reference.hpp"
#include "host/reference/scatter.hpp"
#include "host/search/formulas.hpp"
#include "host/search/lookup.hpp"
#include "host/search/survey.hpp"

namespace polybatch::search {
namespace {

using reference::Claim;

// Most candidates fail at once, so several can be checked for a part of the price of one result.
constexpr Word kPositionsPerResult = 4, kPositionsForAll = 1024;
// So many results of each chunk may draw on the budget's savings.
constexpr Word kFirstResults = 4;

Word positions_of(const WorkUnit& unit) {
  return unit.space->key.method == Method::generate ? 0 : unit.count;
}

}  // namespace

bool Auditor::qualifies(std::int64_t n, PolyView f) const { return qualifies(n, f, Judge::reference); }

bool Auditor::qualifies(std::int64_t n, PolyView f, Judge judge) const {
  const Field field = options_.field;
  if (degree(field, f) != n || coefficient(field, f, n) != 1) return false;
  if (options_.any) return coefficient(field, f, 0) != 0;
  if (judge == Judge::library)
    return libraries::irreducible(field, f) &&
           (options_.irreducible ||
            (coefficient(field, f, 0) != 0 &&
             libraries::generates(field, f, factored_group(field, n, groups_)) == Verdict::yes));
  if (options_.irreducible) return reference::irreducible(field, f);
  // A reducible polynomial is no reason to start factoring p^n - 1, or to fail for want of its primes.
  const GroupOrder* group = groups_.if_known(n);
  if ((group == nullptr || !group->complete()) && !reference::irreducible(field, f)) return false;
  return reference::primitive(field, f, factored_group(field, n, groups_)) == Verdict::yes;
}

void Auditor::confirm(std::int64_t n, PolyView f, bool listed, Judge judge) {
  const bool qualified = qualifies(n, f, judge);
  if (qualified && crc_ && coefficient(options_.field, f, 0) != 0) return crc_->confirm(f, listed);
  if ((qualified && !crc_) == listed) return;
  throw VerificationError(fmt::format(
      "the search {} {}, but {} finds that it is {}{}", listed ? "listed" : "left out",
      format_poly(options_.field, f), judge == Judge::library ? "NTL or FLINT" : "the reference path",
      listed ? "not " : "", options_.any ? "a polynomial with a constant term" : options_.property()));
}

bool Auditor::confirm_if_affordable(std::int64_t n, PolyView f, bool listed, Claim claim, unsigned routes) {
  const Field field = options_.field;
  const GroupOrder* group = options_.primitive() ? groups_.if_known(n) : nullptr;
  const double seconds =
      options_.any ? 0 : reference::primitive_seconds(field, n, group != nullptr ? group->primes.size() : 0);
  const double more = crc_ ? crc_->seconds(n, listed) : 0;
  if (budget_.spend(seconds + more, claim, [&] { confirm(n, f, listed, Judge::reference); })) return true;
  return (routes & kLibrary) == 0 && budget_.spend(seconds / libraries::trial_gain(field, f) + more, claim,
                                                   [&] { confirm(n, f, listed, Judge::library); });
}

/// Whether the candidate at this offset, which is left in `candidate_`, was tried and rejected.
bool Auditor::is_left_out(const WorkUnit& unit, Word offset, const PolyList& found) {
  unit.space->at(unit.first + offset, scratch_, candidate_);
  if (skips_reciprocals(options_, unit) && reciprocal_.is_larger(candidate_)) return false;
  return unit.space->key.method == Method::draw ? !contains(found, candidate_)
                                                : !find_ascending(found, candidate_);
}

/// A result and a few rejected candidates take turns. A turn that the budget refuses is kept for the next
/// chunk, so that neither side can starve the other.
Word Auditor::check_sample(const WorkUnit& unit, const PolyList& found, unsigned routes) {
  const std::int64_t n = unit.space->key.degree;
  // Results past the limit are never delivered.
  reference::Scatter results(std::min<Word>(found.size(), options_.quota().value_or(found.size())),
                             random_.word());
  reference::Scatter positions(positions_of(unit), random_.word());
  Word checked = 0;
  while (!results.done() || !positions.done()) {
    const Claim claim =
        checked < kFirstResults && (!results.done() || positions_due_ > 0) ? Claim::first : Claim::routine;
    if (!results.done() && (positions_due_ == 0 || positions.done())) {
      if (!confirm_if_affordable(n, found[results.next()], true, claim, routes)) break;
      ++checked;
      positions_due_ = kPositionsPerResult;
      continue;
    }
    bool left_out = false;
    if (!budget_.spend(0, claim, [&] { left_out = is_left_out(unit, positions.next(), found); })) break;
    if (left_out && !confirm_if_affordable(n, candidate_, false, claim, routes)) break;
    if (positions_due_ > 0) --positions_due_;
  }
  return checked;
}

Word Auditor::check(const WorkUnit& unit, const PolyList& found, Verify verify, unsigned routes) {
  if (verify == Verify::none) return 0;
  budget_.earn(since_check_.seconds());
  if (options_.judges_crcs()) {
    if (!crc_) crc_.emplace(groups_);
    crc_->begin(options_.requirement(unit.bar), verify == Verify::all);
  }
  Word checked = found.size();
  if (verify == Verify::sample) {
    checked = check_sample(unit, found, routes);
  } else {
    const std::int64_t n = unit.space->key.degree;
    for (std::size_t i = 0; i < found.size(); ++i) confirm(n, found[i], true, Judge::reference);
    reference::Scatter positions(positions_of(unit), random_.word());
    for (Word i = 0; i < kPositionsForAll && !positions.done(); ++i)
      if (is_left_out(unit, positions.next(), found)) confirm(n, candidate_, false, Judge::reference);
  }
  since_check_ = {};
  return checked;
}

}  // namespace polybatch::search
