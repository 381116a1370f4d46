// Seeded random polynomials for tests and benchmarks.
#pragma once
#include <charconv>
#include <cstdlib>
#include <stdexcept>
#include <string>

#include "host/core/random.hpp"

namespace polybatch::testing {

/// The primes on each side of every lane width.
inline constexpr Word kPrimes[] = {2,
                                   3,
                                   251,
                                   257,
                                   32749,
                                   65521,
                                   65537,
                                   (Word{1} << 31) - 1,
                                   (Word{1} << 32) - 5,
                                   (Word{1} << 32) + 15,
                                   (Word{1} << 50) - 27,
                                   (Word{1} << 50) + 55,
                                   (Word{1} << 62) - 57,
                                   Word{0} - 59};

/// `rounds` times the environment's POLYBATCH_EFFORT, the one knob for longer random tests. Empty means 1.
inline std::size_t effort(std::size_t rounds) {
  const char* setting = std::getenv("POLYBATCH_EFFORT");
  const std::string_view text = setting != nullptr && *setting != 0 ? setting : "1";
  std::uint32_t factor = 0;
  if (std::from_chars(text.begin(), text.end(), factor).ptr != text.end() || factor == 0)
    throw std::invalid_argument("POLYBATCH_EFFORT must be a whole number from 1 up, not '" +
                                std::string(text) + "'");
  return rounds * factor;
}

using polybatch::Random;

}  // namespace polybatch::testing
