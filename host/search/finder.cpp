#include "host/search/finder.hpp"

#include "host/search/formulas.hpp"
#include "host/search/lookup.hpp"
#include "host/search/survey.hpp"

namespace polybatch::search {
namespace {

// The words of candidates that go to the engine at once, unless a GPU wants more.
constexpr std::size_t kCpuBatch = 1 << 17;
constexpr std::size_t kSampleStride = 61;

bool has_odd_weight(PolyView f) {
  Word sum = 0;
  for (const Word word : f) sum ^= word;
  return __builtin_parityll(sum) != 0;
}

}  // namespace

Finder::Finder(SharedState& shared)
    : shared_(shared),
      options_(shared.options),
      engine_(options_.field, shared.devices),
      auditor_(options_, shared.groups, shared.devices.budget()),
      reciprocal_(options_.field) {
  if (options_.judges_crcs()) crc_filter_.emplace(options_, shared.groups, shared.devices);
}

const GroupOrder* Finder::group_for(std::int64_t n) const {
  return !options_.primitive() ? nullptr : &factored_group(options_.field, n, shared_.groups);
}

void Finder::find(const WorkUnit& unit, UnitResult& result) {
  const SpaceKey& key = unit.space->key;
  const bool on_reference = shared_.devices.kind() == DeviceKind::reference;
  // Most degrees have no irreducible trinomial and so need no factors. Other searches fail before the work.
  if (unit.space->candidates.most_terms() > 1 || key.method == Method::scan || key.method == Method::generate)
    group_for(key.degree);
  if (unit.count_only && (key.method == Method::scan || key.method == Method::generate) &&
      shared_.counts_in_place())
    return count_in_place(unit, result);
  PolyList& found = result.polys;
  found.clear();
  Verify verify = shared_.verify;
  Word unlisted = 0;
  if (key.method == Method::generate) {
    // Only the generator knows its order, so the reference path follows it and checks every result.
    if (on_reference) verify = Verify::all;
    unlisted = generate(unit, unit.count_only && verify != Verify::all && !options_.no_reciprocals, found);
  } else if (on_reference) {
    walk_on_reference(unit, found);
    verify = Verify::none;
  } else if (options_.any) {
    list_all(unit, found);
  } else if (key.method == Method::scan) {
    scan(unit, found);
  } else {
    sift(unit, found);
  }
  if (skips_reciprocals(options_, unit)) reciprocal_.keep_smaller(found);
  if (unit.survey) return survey(unit, verify, result);
  if (crc_filter_) crc_filter_->narrow(static_cast<int>(key.degree), unit.bar, found);
  result.found = found.size() + unlisted;
  result.verified = auditor_.check(unit, found, verify, engine_.take_routes());
  if (on_reference) result.verified = result.found;
}

void Finder::survey(WorkUnit unit, Verify verify, UnitResult& result) {
  result.best = crc_filter_->narrow_to_best(static_cast<int>(unit.space->key.degree), unit.bar, result.polys);
  unit.bar = std::max(unit.bar, result.best);
  auditor_.check(unit, result.polys, verify, engine_.take_routes());
  result.polys.clear();
  result.found = result.verified = 0;
}

void Finder::list_all(const WorkUnit& unit, PolyList& found) {
  const Space& space = *unit.space;
  const Field field = options_.field;
  if (space.key.method == Method::list) space.seek(unit.first, scratch_);
  for (Word i = 0; i < unit.count; ++i) {
    if (space.key.method == Method::list) {
      if (i > 0) space.candidates.advance(scratch_.candidate);
      space.candidates.write(scratch_.candidate, candidate_);
    } else if (space.key.method == Method::scan && i > 0) {
      next_by_value(field, candidate_);
    } else {
      space.at(unit.first + i, scratch_, candidate_);
    }
    if (coefficient(field, candidate_, 0) != 0) found.push(candidate_);
  }
}

/// Over Z_p, spelling a result out costs as much as finding it, so a count may have only a `sample` spelt
/// out. Returns how many that leaves out.
Word Finder::generate(const WorkUnit& unit, bool sample, PolyList& found) {
  const auto n = static_cast<int>(unit.space->key.degree);
  const Field field = options_.field;
  engine_.unordered(n, unit.first.get_ui(), unit.count, factored_group(field, n, shared_.groups),
                    field.binary() ? found : values_, options_.primitive());
  if (field.binary()) return 0;
  append_by_value(field, n, values_, found, sample ? kSampleStride : 1);
  return values_.size() - found.size();
}

/// The auditor gets the part of the unit that the engine has listed.
void Finder::count_in_place(const WorkUnit& unit, UnitResult& result) {
  const SpaceKey& key = unit.space->key;
  const auto n = static_cast<int>(key.degree);
  SearchCount counted{};
  if (key.method == Method::scan) {
    unit.space->at(unit.first, scratch_, candidate_);
    counted = engine_.count_scan(candidate_, unit.count, group_for(n), result.polys);
  } else {
    counted = engine_.count_unordered(n, unit.first.get_ui(), unit.count,
                                      factored_group(options_.field, n, shared_.groups), values_,
                                      options_.primitive());
    result.polys.clear();
    append_by_value(options_.field, n, values_, result.polys);
  }
  result.found = counted.found;
  const WorkUnit sample{unit.space, unit.first + counted.offset, counted.length};
  result.verified = auditor_.check(sample, result.polys, shared_.verify, engine_.take_routes());
}

void Finder::scan(const WorkUnit& unit, PolyList& found) {
  const std::int64_t n = unit.space->key.degree;
  const bool begin = unit.most_follow && !shared_.devices.on_gpu();
  mpz_class next = unit.first;
  Word left = unit.count;
  while (const std::shared_ptr<ResultBitmap> bitmap = shared_.bitmaps.covering(options_, n, next, begin)) {
    const Word count = std::min(left, bitmap->end() - next.get_ui());
    bitmap->complete(engine_, factored_group(options_.field, n, shared_.groups));
    bitmap->read(next.get_ui(), count, found);
    if (count == left) return;
    next += count, left -= count;
  }
  unit.space->at(next, scratch_, candidate_);
  if (found.empty()) return engine_.scan(candidate_, left, group_for(n), found);
  engine_.scan(candidate_, left, group_for(n), tests_);
  found.append(tests_);
}

void Finder::sift(const WorkUnit& unit, PolyList& found) {
  const Space& space = *unit.space;
  const std::int64_t n = space.key.degree;
  const bool ascending = space.key.method == Method::list;
  // With half of all terms present, the engine's own search for small factors is the faster.
  const bool dense_bits = !ascending && options_.field.binary() && space.candidates.contiguous();
  const GroupOrder* units = options_.irreducible ? nullptr : &shared_.groups.of_degree(1);
  const std::size_t batch = std::max(kCpuBatch, shared_.devices.portion().words);
  tests_.clear();
  waiting_.clear();
  mpz_class position = unit.first;
  for (Word i = 0; i < unit.count; ++i) {
    if (dense_bits) {
      space.at(position, scratch_, candidate_);
      ++position;
      if (!has_odd_weight(candidate_)) continue;
    } else {
      if (ascending && i > 0) {
        space.candidates.advance(scratch_.candidate);
      } else {
        space.seek(position, scratch_);
        ++position;
      }
      if (shared_.prefilter.rejects(n, scratch_.candidate, units)) continue;
      space.candidates.write(scratch_.candidate, candidate_);
    }
    enqueue(space);
    if (tests_.words() >= batch) flush(space, found);
  }
  flush(space, found);
}

bool Finder::remembers_rejections(const Space& space) const {
  return space.key.method == Method::list && space.key.degree >= RejectedReciprocals::kLeastDegree &&
         !options_.no_reciprocals && !options_.limit && !options_.exponents;
}

void Finder::enqueue(const Space& space) {
  const bool ascending = space.key.method == Method::list;
  const PolyView image =
      ascending || options_.no_reciprocals ? reciprocal_.of(candidate_) : PolyView(candidate_);
  if (compare(image, candidate_) < 0) {
    if (options_.no_reciprocals || (remembers_rejections(space) && shared_.rejected.take(candidate_))) return;
    if (!tests_.empty() && compare(tests_[0], image) <= 0)
      if (const auto earlier = find_ascending(tests_, image)) return waiting_.push_back({*earlier, true});
  }
  waiting_.push_back({tests_.size(), false});
  tests_.push(candidate_);
}

void Finder::flush(const Space& space, PolyList& found) {
  if (tests_.empty()) return;
  if (options_.irreducible) {
    engine_.irreducible(tests_, verdicts_);
  } else {
    engine_.primitive(tests_, shared_.groups, verdicts_);
  }
  for (const auto [test, reversed] : waiting_) {
    if (verdicts_[test] == Verdict::unknown) group_for(space.key.degree);  // which names the missing factors
    if (verdicts_[test] == Verdict::yes) found.push(reversed ? reciprocal_.of(tests_[test]) : tests_[test]);
    if (reversed)
      verdicts_[test] = Verdict::yes;  // from here on, `no` marks a reciprocal that is yet to come
  }
  for (std::size_t i = 0; remembers_rejections(space) && i < tests_.size(); ++i)
    if (verdicts_[i] == Verdict::no && compare(reciprocal_.of(tests_[i]), tests_[i]) > 0)
      shared_.rejected.add(reciprocal_.of(tests_[i]));
  tests_.clear();
  waiting_.clear();
}

void Finder::walk_on_reference(const WorkUnit& unit, PolyList& found) {
  for (Word i = 0; i < unit.count; ++i) {
    unit.space->at(unit.first + i, scratch_, candidate_);
    if (auditor_.qualifies(unit.space->key.degree, candidate_)) found.push(candidate_);
  }
}

}  // namespace polybatch::search
