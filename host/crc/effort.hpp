// What --effort buys. A step is a unit of the formulas here, about a nanosecond of one core. They depend on
// nothing but the width, the number of terms and the degree, so an answer is the same on every machine.
// Changing them changes the output.
#pragma once
#include <optional>

#include "host/core/field.hpp"

namespace polybatch::crc {

inline constexpr Word kUnlimited = ~Word{0};

/// The effort when none is given: enough for anything up to 32 bits, and a second or two above that.
inline Word default_effort(int width) { return width <= 32 ? kUnlimited : 1'000'000'000; }

/// To search for a multiple of `terms` >= 3 terms up to this degree, or kUnlimited if that is less.
Word steps(int width, int terms, Word degree);

/// The degree, above the width, below which this effort pays for that search.
Word reach(int width, int terms, Word effort);

/// Roughly the seconds in which a random CRC shows a multiple of up to `terms` terms below this degree, or
/// that it has none. This is for pacing only, and decides no answer.
double usual_seconds(int width, int terms, Word below);

/// The degree from which meeting in the middle takes fewer steps than information sets.
Word crossover(int width, int terms);

/// A multiple of this degree has at most `top` terms among its data bits, or its reverse at most `bottom`.
struct TermsToTry {
  int top, bottom;
};
TermsToTry terms_to_try(int width, int terms, Word degree);

/// n choose k, or kUnlimited if that is less.
Word binomial(Word n, int k);

}  // namespace polybatch::crc
