// The numbered positions that a search of one degree walks through. Shards and checkpoints are positions,
// so the numbering depends on the options alone and never changes.
#pragma once
#include "host/search/candidates.hpp"
#include "host/search/options.hpp"
#include "host/search/shuffle.hpp"

namespace polybatch::search {

/// What a position stands for. Checkpoints store these values.
enum class Method : std::uint8_t {
  scan = 0,      // a monic polynomial, by value
  list = 1,      // one of the Candidates, by value
  draw = 2,      // one of the Candidates, in shuffled order
  generate = 3,  // a block of the unordered generator
};

struct SpaceKey {
  std::int64_t degree = 0;
  std::int64_t weight = 0;  // the one being tried for the least; otherwise 0
  Method method = Method::scan;
  friend bool operator==(const SpaceKey&, const SpaceKey&) = default;
};

/// The fastest method for these options. `may_reorder` lets a complete count use the generator.
SpaceKey choose_method(const Options& options, std::int64_t degree, std::int64_t weight, bool may_reorder);

/// Roughly how long a position takes, to balance shards. Changing it would move their boundaries.
mpz_class picoseconds_each(Field field, std::int64_t degree, Method method);

class Space {
 public:
  /// `options` must outlive the space.
  Space(const Options& options, SpaceKey which);

  const SpaceKey key;
  const Candidates candidates;
  mpz_class begin, end;   // the positions that can hold results
  bool complete = false;  // whether those are all the results of the degree, as a formula counts them

  /// The first position from this one on that may hold results. The generator has long runs that hold none.
  mpz_class next_live(const mpz_class& position) const;
  /// Roughly the results per position, erring high.
  double density() const;

  /// What at() reuses from call to call.
  struct Scratch {
    Candidate candidate;
    mpz_class rank;
  };
  /// The polynomial at a position, unless the method is `generate`.
  void at(const mpz_class& position, Scratch& scratch, Poly& f) const;
  /// Sets scratch.candidate, for `list` and `draw`.
  void seek(const mpz_class& position, Scratch& scratch) const;

 private:
  void set_rank(const mpz_class& position, mpz_class& rank) const;

  Field field_;
  bool any_, primitive_;
  std::optional<Shuffle> shuffle_;
  mpz_class first_rank_;  // what the shuffle's values are added to
};

}  // namespace polybatch::search
