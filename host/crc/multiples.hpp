// The least multiple of a CRC's polynomial that has a given number of terms, by the cheapest exact method.
#pragma once
#include <map>

#include "host/crc/crc.hpp"

namespace polybatch::crc {

/// Serves one thread.
class Multiples {
 public:
  /// `bytes` bounds the tables, which changes the time but never the answer. With 0, half of the memory is
  /// shared among the cores, or among all such objects if they are more, and none takes over 768 MiB.
  explicit Multiples(std::size_t bytes = 0);
  ~Multiples();
  Multiples(const Multiples&) = delete;
  Multiples& operator=(const Multiples&) = delete;

  /// The least by value with `terms` >= 3 terms and a degree below `below`, if there is one. No multiple
  /// with fewer terms may have such a degree.
  Multiple least(const Crc& crc, int terms, Word below);

 private:
  template <class Residue>
  Multiple search(const Crc& crc, int terms, Word below, std::size_t bytes);

  std::size_t bytes_;
  std::map<std::pair<int, int>, Word> crossovers_;  // by width and terms
};

}  // namespace polybatch::crc
