// Hamming distances from least multiples. A CRC keeps distance H for as long as no multiple with fewer than H
// terms fits in the data and the check bits together.
#pragma once
#include <functional>
#include <optional>

#include "host/crc/crc.hpp"
#include "polybatch/operations.hpp"

namespace polybatch::crc {

/// Multiples::least(), or its twin on the reference path.
using LeastMultiple = std::function<Multiple(const Crc& crc, int terms, Word below)>;

class Multiples;
/// `multiples` must outlive it.
LeastMultiple fast_method(Multiples& multiples);
LeastMultiple plain_method();

/// Serves one thread. A witness is the least by value of the errors that would do.
class Distances {
 public:
  /// `effort` is the steps that one number may take, by default default_effort().
  Distances(LeastMultiple least, std::optional<Word> effort) : least_(std::move(least)), effort_(effort) {}

  /// The greatest length with each distance from 3 up to `most`, while there is one.
  std::vector<Bound> profile(const Crc& crc, int most = kMaxWidth + 1);
  /// The distance at `length` >= 1 data bits. One of `enough` or more may be given as at least `enough`.
  Bound at_length(const Crc& crc, Word length, int enough = kMaxWidth + 2);

 private:
  Word reach_of(const Crc& crc, int terms);

  LeastMultiple least_;
  std::optional<Word> effort_;
  std::vector<Word> reaches_;  // by width and terms; 0 until needed
};

}  // namespace polybatch::crc
