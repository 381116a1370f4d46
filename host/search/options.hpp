// What a search is asked for. Everything here decides the output; nothing here says how it is computed.
#pragma once
#include <optional>
#include <string>
#include <vector>

#include "host/core/poly.hpp"

namespace polybatch::search {

/// A Hamming distance at a number of data bits.
struct Requirement {
  Word distance = 0, length = 0;
};

struct Options {
  Field field;
  std::vector<std::int64_t> degrees;  // ascending and distinct
  bool irreducible = false;           // instead of primitive
  bool any = false;                   // instead of primitive: all that have a constant term
  bool count = false;                 // deliver only how many there are
  bool unordered = false;
  bool no_reciprocals = false;
  std::optional<Word> limit;  // for each degree

  // Weights count every non-zero term.
  std::optional<std::int64_t> weight, max_weight;
  bool least_weight = false;  // the least weight that has a result, whatever `start`, `stop` and the shard
  std::optional<std::vector<std::int64_t>> exponents;  // ascending and distinct; n and 0 are always allowed

  // Of the CRC. Both are given, or neither, or one of them and `best`.
  std::optional<Word> distance, length;
  bool best =
      false;  // among all that the other filters allow, whatever the least weight, limit, draw and shard

  std::optional<Poly> start, stop;
  std::optional<Word> random;  // how many to draw of each degree
  Word seed = 0;
  Word shard = 1, shards = 1;

  /// Whether some candidates are ruled out by their terms.
  bool shaped() const { return weight || max_weight || least_weight || exponents; }
  /// The most results to deliver for one degree, if there is a bound.
  std::optional<Word> quota() const;
  /// "primitive", "irreducible" or "CRC", before "polynomials".
  const char* property() const { return any ? "CRC" : irreducible ? "irreducible" : "primitive"; }
  bool primitive() const { return !any && !irreducible; }
  /// Whether some candidates are ruled out by their distances.
  bool judges_crcs() const { return distance || length; }
  /// What such a search asks for. Under `best`, the bar stands for the number that was not given.
  Requirement requirement(Word bar) const { return {distance.value_or(bar), length.value_or(bar)}; }
};

/// Throws InputError if the options are out of range or contradict one another.
void validate(const Options& options);

/// One line that differs between any two searches with different output. Checkpoints store it, so the
/// line of a given search never changes.
std::string identity(const Options& options);

}  // namespace polybatch::search
