// Lays the spaces of a search end to end, and cuts out the shard's part of each.
#pragma once
#include <memory>

#include "host/factors/group_orders.hpp"
#include "host/search/space.hpp"

namespace polybatch::search {

/// The positions of one space that this run walks through.
struct Segment {
  std::size_t index = 0;  // of its degree in the options
  std::shared_ptr<const Space> space;
  mpz_class begin, end;
  bool whole = true;  // whether no other shard has any of the space
  bool last = true;   // of its degree; otherwise a greater weight follows if this has no result
};

/// Whether the least weights must be found first, because the run sees only a part of each degree.
bool needs_weights(const Options& options);

class Plan {
 public:
  /// `weights` has the least weight for each degree if needs_weights(), and is otherwise empty.
  Plan(const Options& options, GroupOrders& groups, std::vector<std::int64_t> weights, bool may_reorder);

  Segment first_of(std::size_t index) const;
  /// The next weight after a segment that is not the last.
  Segment after(const Segment& segment) const;
  /// The segment that a checkpoint names; one without a space if this search has no such segment.
  Segment resume(std::size_t index, SpaceKey key) const;

  /// How much of the run is over, from 0 to 1, when this `part` of a degree is. Negative if unknown.
  double fraction(std::size_t index, double part) const;

 private:
  SpaceKey first_key(std::size_t index) const;
  Segment at(std::size_t index, SpaceKey key) const;
  mpz_class work_of(std::size_t index) const;
  /// Whether the middle of a degree lies before this point of the work.
  bool precedes(std::size_t index, const mpz_class& work) const {
    return marks_[index] + marks_[index + 1] < 2 * work;
  }
  mpz_class cut(const Space& space, std::size_t index, const mpz_class& work) const;

  const Options& options_;
  GroupOrders& groups_;
  std::vector<std::int64_t> weights_;
  bool may_reorder_;
  // All work lies on one line: degree i spans marks_[i] to marks_[i + 1], and this shard from_ to to_.
  std::vector<mpz_class> marks_;
  mpz_class from_, to_;
};

}  // namespace polybatch::search
