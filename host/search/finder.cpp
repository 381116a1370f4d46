#include "host/search/finder.hpp"

#include "host/search/lookup.hpp"
#include "host/search/numbers.hpp"
#include "host/search/survey.hpp"

namespace polybatch::search {
namespace {

// The words of candidates that go to the engine at once, unless a GPU wants more.
constexpr std::size_t kCpuBatch = 1 << 17;

bool has_odd_weight(PolyView f) {
  Word sum = 0;
  for (const Word word : f) sum ^= word;
  return __builtin_parityll(sum) != 0;
}

}  // namespace

Finder::Finder(Context& context)
    : context_(context),
      options_(context.options),
      engine_(options_.field, context.devices),
      auditor_(options_, context.groups, context.devices.budget()),
      mirror_(options_.field) {
  if (options_.judges_crcs()) crc_filter_.emplace(options_, context.groups, context.devices);
}

const GroupOrder* Finder::group_for(std::int64_t n) const {
  return !options_.primitive() ? nullptr : &factored_group(options_.field, n, context_.groups);
}

void Finder::find(const Task& task, TaskResult& result) {
  const SpaceKey& key = task.space->key;
  const bool on_reference = context_.devices.kind() == DeviceKind::reference;
  // Most degrees have no irreducible trinomial and so need no factors. Other searches fail before the work.
  const GroupOrder* group =
      task.space->candidates.most_terms() > 1 || key.method == Method::scan || key.method == Method::generate
          ? group_for(key.degree)
          : nullptr;
  if (task.count_only && (key.method == Method::scan || key.method == Method::generate) &&
      context_.counts_in_place())
    return count_in_place(task, result);
  PolyList& found = result.polys;
  found.clear();
  Verify verify = context_.verify;
  if (key.method == Method::generate) {
    // Only the generator knows its order, so the reference path follows it and checks every result.
    engine_.unordered(static_cast<int>(key.degree), task.first.get_ui(), task.count, *group, found);
    if (on_reference) verify = Verify::all;
  } else if (on_reference) {
    walk_on_reference(task, found);
    verify = Verify::none;
  } else if (options_.any) {
    list_all(task, found);
  } else if (key.method == Method::scan) {
    scan(task, found);
  } else {
    sift(task, found);
  }
  if (skips_reciprocals(options_, task)) mirror_.keep_smaller(found);
  if (task.survey) return survey(task, verify, result);
  if (crc_filter_) crc_filter_->narrow(static_cast<int>(key.degree), task.bar, found);
  result.found = found.size();
  result.verified = auditor_.check(task, found, verify, engine_.take_routes());
  if (on_reference) result.verified = result.found;
}

void Finder::survey(Task task, Verify verify, TaskResult& result) {
  result.best = crc_filter_->narrow_to_best(static_cast<int>(task.space->key.degree), task.bar, result.polys);
  task.bar = std::max(task.bar, result.best);
  auditor_.check(task, result.polys, verify, engine_.take_routes());
  result.polys.clear();
  result.found = result.verified = 0;
}

void Finder::list_all(const Task& task, PolyList& found) {
  const Space& space = *task.space;
  const Field field = options_.field;
  if (space.key.method == Method::list) space.seek(task.first, scratch_);
  for (Word i = 0; i < task.count; ++i) {
    if (space.key.method == Method::list) {
      if (i > 0) space.candidates.advance(scratch_.candidate);
      space.candidates.write(scratch_.candidate, candidate_);
    } else if (space.key.method == Method::scan && i > 0) {
      next_by_value(field, candidate_);
    } else {
      space.at(task.first + i, scratch_, candidate_);
    }
    if (coefficient(field, candidate_, 0) != 0) found.push(candidate_);
  }
}

/// The auditor gets the part of the task that the engine has listed.
void Finder::count_in_place(const Task& task, TaskResult& result) {
  const SpaceKey& key = task.space->key;
  const GroupOrder* group = group_for(key.degree);
  if (key.method == Method::scan) task.space->at(task.first, scratch_, candidate_);
  const SearchCount counted = key.method == Method::scan
                                  ? engine_.count_scan(candidate_, task.count, group, result.polys)
                                  : engine_.count_unordered(static_cast<int>(key.degree), task.first.get_ui(),
                                                            task.count, *group, result.polys);
  result.found = counted.found;
  const Task sample{task.space, task.first + counted.offset, counted.length};
  result.verified = auditor_.check(sample, result.polys, context_.verify, engine_.take_routes());
}

void Finder::scan(const Task& task, PolyList& found) {
  const std::int64_t n = task.space->key.degree;
  const GroupOrder* group = group_for(n);
  if (options_.field.binary() && group != nullptr) {
    const bool begin = task.most_follow && !context_.devices.on_gpu();
    if (const std::shared_ptr<Census> census = context_.censuses.of_degree(n, begin)) {
      census->complete(engine_, *group, found);
      return census->read(task.first.get_ui(), task.count, found);
    }
  }
  task.space->at(task.first, scratch_, candidate_);
  engine_.scan(candidate_, task.count, group, found);
}

void Finder::sift(const Task& task, PolyList& found) {
  const Space& space = *task.space;
  const std::int64_t n = space.key.degree;
  const bool ascending = space.key.method == Method::list;
  // With half of all terms present, the engine's own search for small factors is the faster.
  const bool dense_bits = !ascending && options_.field.binary() && space.candidates.contiguous();
  const GroupOrder* units = options_.irreducible ? nullptr : &context_.groups.of_degree(1);
  const std::size_t batch = std::max(kCpuBatch, context_.devices.portion().words);
  tests_.clear();
  waiting_.clear();
  mpz_class position = task.first;
  for (Word i = 0; i < task.count; ++i) {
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
      if (context_.prefilter.rejects(n, scratch_.candidate, units)) continue;
      space.candidates.write(scratch_.candidate, candidate_);
    }
    enqueue(space);
    if (tests_.words() >= batch) flush(space, found);
  }
  flush(space, found);
}

bool Finder::remembers_twins(const Space& space) const {
  return space.key.method == Method::list && space.key.degree >= RejectedTwins::kLeastDegree &&
         !options_.no_reciprocals && !options_.limit && !options_.exponents;
}

void Finder::enqueue(const Space& space) {
  const bool ascending = space.key.method == Method::list;
  const PolyView image = ascending || options_.no_reciprocals ? mirror_.of(candidate_) : PolyView(candidate_);
  if (compare(image, candidate_) < 0) {
    if (options_.no_reciprocals || (remembers_twins(space) && context_.twins.take(candidate_))) return;
    if (!tests_.empty() && compare(tests_[0], image) <= 0)
      if (const auto twin = find_ascending(tests_, image)) return waiting_.push_back({*twin, true});
  }
  waiting_.push_back({tests_.size(), false});
  tests_.push(candidate_);
}

void Finder::flush(const Space& space, PolyList& found) {
  if (tests_.empty()) return;
  if (options_.irreducible) {
    engine_.irreducible(tests_, verdicts_);
  } else {
    engine_.primitive(tests_, context_.groups, verdicts_);
  }
  for (const auto [test, mirrored] : waiting_) {
    if (verdicts_[test] == Verdict::unknown) group_for(space.key.degree);  // which names the missing factors
    if (verdicts_[test] == Verdict::yes) found.push(mirrored ? mirror_.of(tests_[test]) : tests_[test]);
    if (mirrored) verdicts_[test] = Verdict::yes;  // from here on, `no` marks a twin that is yet to come
  }
  for (std::size_t i = 0; remembers_twins(space) && i < tests_.size(); ++i)
    if (verdicts_[i] == Verdict::no && compare(mirror_.of(tests_[i]), tests_[i]) > 0)
      context_.twins.add(mirror_.of(tests_[i]));
  tests_.clear();
  waiting_.clear();
}

void Finder::walk_on_reference(const Task& task, PolyList& found) {
  for (Word i = 0; i < task.count; ++i) {
    task.space->at(task.first + i, scratch_, candidate_);
    if (auditor_.qualifies(task.space->key.degree, candidate_)) found.push(candidate_);
  }
}

}  // namespace polybatch::search
