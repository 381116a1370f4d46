#include "host/search/plan.hpp"

#include <algorithm>

#include "host/engine/engine.hpp"
#include "host/search/numbers.hpp"
#include "polybatch/error.hpp"

namespace polybatch::search {
namespace {

// Marks are kept while they fit in this many bits in all. Only a search that could never end has more.
constexpr std::size_t kMostMarkBits = std::size_t{1} << 28;

/// A shard cannot know how many results precede it, so where there is a quota it takes whole degrees.
bool deals_whole_degrees(const Options& options) {
  return options.random || (options.limit && options.degrees.size() > 1);
}

/// The block before which the generator does `share` of its `whole` work. Its results crowd into the low
/// blocks, and how they do is measured on evenly spread samples, which are the same on every device.
mpz_class generator_cut(const Options& options, int degree, const GroupOrder& group, const mpz_class& share,
                        const mpz_class& whole) {
  const Word blocks = unordered_blocks(degree, options.field, options.primitive()),
             strata = std::min<Word>(blocks, 1 << 14);
  const auto start = [&](Word stratum) { return static_cast<Word>(__uint128_t{blocks} * stratum / strata); };
  Devices cpu({.kind = DeviceKind::cpu});
  Engine engine(options.field, cpu);
  PolyList found;
  std::vector<Word> marks{0};
  for (Word i = 0; i < strata; ++i) {
    engine.unordered(degree, start(i) + scramble(i) % (start(i + 1) - start(i)), 1, group, found,
                     options.primitive());
    // A block that is not skipped costs the same whatever it yields, and then each result a little.
    marks.push_back(marks.back() + (found.empty() ? 1 : 1024 + found.size()));
  }
  const mpz_class target = share * marks.back();
  const Word i = std::ranges::upper_bound(marks, mpz_class(target / whole).get_ui()) - marks.begin() - 1;
  return start(i) +
         (target - whole * marks[i]) * (start(i + 1) - start(i)) / (whole * (marks[i + 1] - marks[i]));
}

}  // namespace

bool needs_weights(const Options& options) {
  return options.least_weight && (options.start || options.stop || options.random ||
                                  (options.shards > 1 && !deals_whole_degrees(options)));
}

Plan::Plan(const Options& options, GroupOrders& groups, std::vector<std::int64_t> weights, bool may_reorder)
    : options_(options), groups_(groups), weights_(std::move(weights)), may_reorder_(may_reorder), marks_(1) {
  std::size_t bits = 0;
  for (std::size_t index = 0; index < options.degrees.size(); ++index) {
    marks_.emplace_back(marks_.back() + work_of(index));
    bits += mpz_sizeinbase(marks_.back().get_mpz_t(), 2);
    if (bits <= kMostMarkBits) continue;
    if (options.shards > 1) throw InputError("these degrees have too many candidates to shard: give fewer");
    marks_.clear();
    return;
  }
  from_ = marks_.back() * (options.shard - 1) / options.shards;
  to_ = marks_.back() * options.shard / options.shards;
}

SpaceKey Plan::first_key(std::size_t index) const {
  const std::int64_t weight = weights_.empty() ? (options_.least_weight ? 1 : 0) : weights_[index];
  return choose_method(options_, options_.degrees[index], weight, may_reorder_);
}

mpz_class Plan::work_of(std::size_t index) const {
  const std::int64_t n = options_.degrees[index];
  if (deals_whole_degrees(options_) || (options_.least_weight && weights_.empty()))
    return picoseconds_each(options_.field, n, Method::list) * n;
  const Space space(options_, first_key(index));
  const mpz_class each = picoseconds_each(options_.field, n, space.key.method);
  // Of the generator's positions, about as many are worked on as p^n / n results fill half.
  if (space.key.method == Method::generate) return each * (power(options_.field.p(), n) / (256 * n) + 1);
  return each * (space.end - space.begin);
}

mpz_class Plan::cut(const Space& space, std::size_t index, const mpz_class& work) const {
  if (deals_whole_degrees(options_)) return precedes(index, work) ? space.end : space.begin;
  const mpz_class share = work - marks_[index], whole = marks_[index + 1] - marks_[index];
  if (share <= 0) return space.begin;
  if (share >= whole) return space.end;
  const std::int64_t n = space.key.degree;
  if (space.key.method == Method::generate)
    return generator_cut(options_, static_cast<int>(n), groups_.of_degree(n), share, whole);
  return space.begin + (space.end - space.begin) * share / whole;
}

Segment Plan::at(std::size_t index, SpaceKey key) const {
  const auto space = std::make_shared<const Space>(options_, key);
  Segment segment{index, space, space->begin, space->end};
  if (options_.shards > 1) {
    segment.begin = cut(*space, index, from_);
    segment.end = cut(*space, index, to_);
    segment.whole = deals_whole_degrees(options_)
                        ? precedes(index, to_) && !precedes(index, from_)
                        : segment.begin == space->begin && segment.end == space->end;
  }
  if (options_.least_weight && weights_.empty()) {
    const std::int64_t heaviest = space->candidates.slots() + 2;
    segment.last = !segment.whole || key.weight >= std::min(heaviest, options_.max_weight.value_or(heaviest));
  }
  return segment;
}

Segment Plan::first_of(std::size_t index) const { return at(index, first_key(index)); }

Segment Plan::resume(std::size_t index, SpaceKey key) const {
  const SpaceKey first = first_key(index);
  const bool tries_weights = options_.least_weight && weights_.empty();
  const std::int64_t weight = tries_weights ? std::max(key.weight, first.weight) : first.weight;
  // A count goes on by the method with which it began, whatever this device would choose.
  for (const bool may_reorder : {false, true})
    if (key == choose_method(options_, first.degree, weight, may_reorder)) return at(index, key);
  return {};
}

Segment Plan::after(const Segment& segment) const {
  const SpaceKey& key = segment.space->key;
  return at(segment.index, choose_method(options_, key.degree, key.weight + 1, may_reorder_));
}

double Plan::fraction(std::size_t index, double part) const {
  if (marks_.empty()) return -1;
  const auto share = [&](const mpz_class& mark) {
    return ratio(std::clamp(mark, from_, to_) - from_, to_ - from_);
  };
  return share(marks_[index]) * (1 - part) + share(marks_[index + 1]) * part;
}

}  // namespace polybatch::search
