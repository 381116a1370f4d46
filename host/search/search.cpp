// One pipeline runs through all the degrees. Chunks are taken ahead as if no limit would ever be reached;
// delivery closes a degree when one is, and the chunks of closed degrees are dropped.
#include "host/search/search.hpp"

#include <fmt/format.h>

#include <atomic>

#include "host/pipeline/ordered.hpp"
#include "host/pipeline/stopwatch.hpp"
#include "host/search/formulas.hpp"
#include "host/search/numbers.hpp"
#include "host/search/pacer.hpp"
#include "host/search/result_bitmap.hpp"
#include "host/search/survey.hpp"
#include "polybatch/error.hpp"

namespace polybatch::search {
namespace {

std::size_t finished_degrees(const Position& position) {
  if (!position.surveying) return position.counts.size();
  return position.bars.size() - (position.space && !position.bars.empty() ? 1 : 0);
}

struct UnitSlot {
  Segment segment;
  WorkUnit unit;
  UnitResult result;
  Block block;
};

class Run {
 public:
  Run(const Options& options, GroupOrders& groups, Workers& workers, const Sink& sink, const Plan& plan)
      : options_(options),
        groups_(groups),
        workers_(workers),
        sink_(sink),
        plan_(plan),
        pacer_(options, [this](std::int64_t degree) { return text_bytes(degree); }),
        bars_(options.best ? options.degrees.size() : 0) {}

  Summary from(const Position& position) {
    resume(position);
    const unsigned threads = workers_.traits().workers;
    std::vector<UnitSlot> slots(ordered_slots(threads));
    run_ordered(threads, {.take = [&](unsigned index) { return take(slots[index]); },
                          .work = [&](unsigned index, unsigned worker) { work(slots[index], worker); },
                          .deliver = [&](unsigned index) { return deliver(slots[index]); },
                          .announce = workers_.announcer()});
    return summary_;
  }

 private:
  void resume(const Position& position) {
    position_ = position;
    surveying_ = position.surveying;
    closed_ = upcoming_ = finished_degrees(position);
    bool fits = upcoming_ + (position.space ? 1 : 0) <= options_.degrees.size() &&
                (surveying_ ? options_.best && position.counts.empty()
                            : position.bars.size() == (options_.best ? options_.degrees.size() : 0));
    for (std::size_t i = 0; i < std::min(position.bars.size(), bars_.size()); ++i)
      bars_[i] = position.bars[i];
    if (fits && position.space) {
      cursor_ = plan_.resume(upcoming_, *position.space);
      next_ = position.next;
      fits = cursor_.space && cursor_.begin <= next_ && next_ <= cursor_.end &&
             position.found < options_.quota().value_or(~Word{0});
    }
    if (!fits) throw InputError("the position to resume from is not one of this search");
    for (std::size_t i = 0; sink_.finished && i < position.counts.size(); ++i)
      sink_.finished(options_.degrees[i], position.counts[i]);
  }

  void enter(Segment segment) {
    cursor_ = std::move(segment);
    while (!cursor_.last && cursor_.begin == cursor_.end) cursor_ = plan_.after(cursor_);
    if (options_.quota() == 0) cursor_.end = cursor_.begin;
    next_ = cursor_.begin;
  }

  bool take(UnitSlot& slot) {
    if (const std::size_t closed = closed_; closed > upcoming_) upcoming_ = closed, cursor_ = {};
    if (!cursor_.space) {
      if (upcoming_ == options_.degrees.size()) return false;
      enter(plan_.first_of(upcoming_));
      if (options_.random && cursor_.begin < cursor_.end) refuse_impossible_draw(*cursor_.space);
    }
    const Space& space = *cursor_.space;
    next_ = std::min(space.next_live(next_), cursor_.end);
    slot.segment = cursor_;
    slot.unit = {cursor_.space, next_, pacer_.size(cursor_, next_, workers_.traits()), options_.count};
    // Not from the very start, which `search | head` should not wait for.
    slot.unit.most_follow = !options_.quota() && !options_.shaped() && space.key.method == Method::scan &&
                            next_ - cursor_.begin > space.end >> 9 &&
                            bitmap_pays(options_, space.key.degree, cursor_.end - next_);
    next_ += slot.unit.count;
    if (next_ < cursor_.end) return true;
    if (cursor_.last) {
      cursor_ = {};
      ++upcoming_;
    } else {
      enter(plan_.after(cursor_));
    }
    return true;
  }

  void work(UnitSlot& slot, unsigned worker) {
    UnitResult& result = slot.result;
    result.found = result.verified = result.best = 0;
    if (slot.unit.count == 0 || slot.segment.index < closed_) return;
    if (options_.best) {
      // A survey looks only for better ones. Where it found none at all, there is nothing to list.
      const Word bar = bars_[slot.segment.index];
      if (bar == 0 && !surveying_) return;
      slot.unit.bar = surveying_ ? bar + 1 : bar;
      slot.unit.survey = surveying_;
    }
    const Stopwatch watch;
    workers_.find(worker, slot.unit, result);
    if (sink_.format && !options_.count && result.found > 0 && workers_.traits().gpu) {
      // A GPU's chunk is so large that fresh pages for its text would cost more than writing it does.
      slot.block.clear();
      workers_.pin(slot.block.bytes, result.found * text_bytes(slot.segment.space->key.degree));
    }
    format(slot);
    pacer_.record(slot.unit, watch.seconds(), result.found,
                  result.polys.words() * sizeof(Word) + slot.block.bytes.size());
  }

  void format(UnitSlot& slot) const {
    slot.block.clear();
    if (sink_.format && !options_.count && slot.result.found > 0) sink_.format(slot.result.polys, slot.block);
  }

  /// What the sink makes of a polynomial with every term, which is about the most.
  std::size_t text_bytes(std::int64_t degree) const {
    Poly full;
    for (std::int64_t k = degree; k >= 0; --k)
      set_coefficient(options_.field, full, k, k == degree ? 1 : options_.field.p() - 1);
    UnitSlot slot;
    slot.result.polys.push(full);
    slot.result.found = 1;
    try {
      format(slot);
    } catch (const InputError&) {
      return 0;  // the first result will say so
    }
    return slot.block.bytes.size();
  }

  bool deliver(UnitSlot& slot) {
    const Segment& segment = slot.segment;
    if (segment.index < closed_) return true;
    UnitResult& result = slot.result;
    const Word room = options_.quota().value_or(~Word{0}) - position_.found;
    if (result.found > room) {
      result.found = room;
      result.polys.truncate(room);
      format(slot);
    }
    if (sink_.results && !options_.count && result.found > 0) sink_.results(result.polys, slot.block);
    summary_.found += result.found;
    summary_.verified += std::min(result.verified, result.found);
    position_.found += result.found;
    if (surveying_) {
      position_.bars.resize(segment.index + 1);
      bars_[segment.index] = position_.bars.back() = std::max(position_.bars.back(), result.best);
    }
    position_.space = segment.space->key;
    position_.next = slot.unit.first + slot.unit.count;

    const bool full = result.found == room;
    const bool exhausted = position_.next == segment.end && (segment.last || position_.found > 0);
    const double part = full || exhausted ? 1 : part_done(segment);
    if (exhausted && !full) check_total(segment);
    if (full || exhausted) close(segment);
    if (sink_.reached) sink_.reached(position_, plan_.fraction(segment.index, part));
    return closed_ < options_.degrees.size();
  }

  void close(const Segment& segment) {
    if (sink_.finished) sink_.finished(segment.space->key.degree, position_.found);
    if (!surveying_) position_.counts.push_back(position_.found);
    position_.space.reset();
    position_.next = position_.found = 0;
    closed_ = segment.index + 1;
  }

  double part_done(const Segment& segment) const {
    const Space& space = *segment.space;
    if (space.key.method == Method::generate && !options_.quota())
      return ratio(position_.found * mpz_class(options_.degrees.size() == 1 ? options_.shards : 1),
                   std::max(expected(space), mpz_class(position_.found)));
    const double walked =
        segment.last ? ratio(position_.next - segment.begin, segment.end - segment.begin) : 0;
    return std::max(walked, options_.quota() ? ratio(position_.found, *options_.quota()) : 0);
  }

  mpz_class expected(const Space& space) const { return expected_count(options_, space.key.degree, groups_); }

  [[noreturn]] void refuse_draw(const Space& space, const mpz_class& available) const {
    throw InputError(fmt::format("cannot draw {} distinct {} polynomials of degree {}: {} {}",
                                 *options_.quota(), options_.property(), space.key.degree,
                                 space.complete ? "the number that exist is" : "the number that qualify is",
                                 available.get_str()));
  }

  void refuse_impossible_draw(const Space& space) const {
    if (!space.complete) return;
    if (const mpz_class available = expected(space); available < *options_.quota())
      refuse_draw(space, available);
  }

  void check_total(const Segment& segment) const {
    if (!segment.whole) return;
    const Space& space = *segment.space;
    if (space.complete && expected(space) != position_.found)
      throw VerificationError(
          fmt::format("the search found {} {} polynomials of degree {}, but the formula gives {}",
                      position_.found, options_.property(), space.key.degree, expected(space).get_str()));
    if (options_.random) refuse_draw(space, position_.found);
  }

  const Options& options_;
  GroupOrders& groups_;
  Workers& workers_;
  const Sink& sink_;
  const Plan& plan_;
  Pacer pacer_;
  std::atomic<std::size_t> closed_ = 0;  // how many degrees are finished
  std::vector<std::atomic<Word>> bars_;  // those of the position, for the workers
  bool surveying_ = false;

  // Used by take().
  std::size_t upcoming_ = 0;
  Segment cursor_;
  mpz_class next_;

  // Used by deliver().
  Position position_;
  Summary summary_;
};

/// For each degree, the least weight that has a result, or one that no polynomial has.
std::vector<std::int64_t> least_weights(const Options& options, GroupOrders& groups, Workers& workers,
                                        const std::vector<Word>& bars) {
  Options probe = options;
  probe.start.reset();
  probe.stop.reset();
  probe.random.reset();
  probe.limit = probe.shard = probe.shards = 1;
  probe.count = false;
  std::vector<std::int64_t> weights;
  std::int64_t weight = 0;
  const auto weigh = [&](const PolyList& polys, const Block&) {
    for (const Word word : polys[0]) weight += options.field.binary() ? std::popcount(word) : word != 0;
  };
  const auto keep = [&](std::int64_t degree, Word found) {
    weights.push_back(found > 0 ? weight : degree + 2);
    weight = 0;
  };
  run(probe, groups, workers, {.results = weigh, .finished = keep}, {.bars = bars});
  return weights;
}

/// Goes on with the survey of --best, and returns the position from which the listing starts.
Position survey(const Options& options, GroupOrders& groups, Workers& workers, const Sink& sink,
                Position position) {
  const Options all = survey_options(options);
  const Plan plan(all, groups, {}, false);
  position.surveying = true;
  const Sink progress{.reached = [&](const Position& reached, double fraction) {
    position = reached;
    if (sink.reached) sink.reached(reached, fraction / 2);
  }};
  Run(all, groups, workers, progress, plan).from(position);
  return {.bars = position.bars};
}

}  // namespace

Summary run(const Options& options, GroupOrders& groups, Workers& workers, const Sink& sink,
            const Position& from) {
  validate(options);
  const bool surveys = options.best && (from.surveying || from.bars.empty());
  const Position start = surveys ? survey(options, groups, workers, sink, from) : from;
  Sink listing = sink;
  if (options.best && sink.reached)
    listing.reached = [&](const Position& position, double fraction) {
      sink.reached(position, fraction < 0 ? fraction : (1 + fraction) / 2);
    };
  std::vector<std::int64_t> weights;
  if (needs_weights(options)) weights = least_weights(options, groups, workers, start.bars);
  Options planned = options;
  if (from.ascending) planned.unordered = false;
  const Plan plan(planned, groups, std::move(weights), !workers.traits().reference);
  return Run(options, groups, workers, listing, plan).from(start);
}

}  // namespace polybatch::search
