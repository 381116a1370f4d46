// Runs a search: options in, results out in order. The results depend on the options alone.
//
//     LocalWorkers local(options, groups, DeviceChoice{}, Verify::sample, threads);
//     run(options, groups, local, {.results = [](const PolyList& polys, const Block&) { ... }});
#pragma once
#include <functional>

#include "host/factors/group_orders.hpp"
#include "host/io/rows.hpp"
#include "host/search/workers.hpp"

namespace polybatch::search {

/// How far a search has come. A default position is the beginning.
struct Position {
  std::vector<Word> counts;       // the results of each finished degree
  std::optional<SpaceKey> space;  // where it is in the next degree, if that has begun
  mpz_class next;
  Word found = 0;  // in that degree so far
  // Under --best: the bar of each degree. During the survey, which has no counts and finds nothing, it is
  // those of the finished degrees, and then the best so far of one that has begun.
  std::vector<Word> bars;
  bool surveying = false;
  bool ascending =
      false;  // whether the search began in that order, and goes on in it though it is `unordered`
  friend bool operator==(const Position&, const Position&) = default;
};

/// Every member is optional. All but `format` are called one at a time, in order, from any thread.
struct Sink {
  /// Puts results of one degree into an empty block, on many threads at once.
  std::function<void(const PolyList& polys, Block& block)> format;
  /// The next results, of one degree, and what `format` made of them. Never called for a count.
  std::function<void(const PolyList& polys, const Block& block)> results;
  /// A degree is finished. A resumed search first repeats this for the degrees that it had finished.
  std::function<void(std::int64_t degree, Word found)> finished;
  /// Everything before the position has been delivered. `fraction` is of the work; negative if unknown.
  std::function<void(const Position& position, double fraction)> reached;
};

/// What this run did, without what came before the position that it started from.
struct Summary {
  Word found = 0;
  Word verified = 0;
};

/// Throws InputError for bad options, for a primitive search without the primes of p^n - 1 and for a draw
/// of more than exist; VerificationError if a result or a count is wrong; and whatever the sink throws.
Summary run(const Options& options, GroupOrders& groups, Workers& workers, const Sink& sink,
            const Position& from = {});

}  // namespace polybatch::search
