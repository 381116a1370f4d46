// The least ratios that lines should reach against the best builds of the libraries, with AVX-512.
#pragma once
#include <map>
#include <string>

namespace polybatch::bench {

/// 0 if the line has none.
inline double target_of(const std::string& line) {
  static const std::map<std::string, double> targets{
      {"irreducible p=2 n=127", 25},
      {"irreducible p=2 n=255", 16},
      {"lfsr p=2 n=128", 30},
      {"charpoly p=2 n=64", 10},
      {"irreducible x^19937 + x^881 + 1", 6},
      {"irreducible x^132049 + x^7000 + 1", 6},
      {"irreducible n=19937, the Mersenne Twister's 135 terms", 3},
      {"irreducible n=4423, dense", 1},
      {"irreducible n=44497, dense", 1},
      {"gcd p=3 n=64", 40},
      {"lfsr p=2^31-1 n=64", 10},
      {"search p=3 n=16, all, ascending", 500},
      {"search p=3 n=16, all, unordered", 1000},
      {"search p=3 n=16, all, counted", 1000},
  };
  const auto found = targets.find(line);
  return found == targets.end() ? 0 : found->second;
}

}  // namespace polybatch::bench
