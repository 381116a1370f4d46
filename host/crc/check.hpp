// Checks of distances on the reference path. An undetected error is quick to confirm at any length. That
// there is none can be confirmed only as far as a plain count reaches.
#pragma once
#include <algorithm>
#include <string>

#include "host/crc/crc.hpp"
#include "polybatch/operations.hpp"

namespace polybatch::crc {

/// What the plain count may take for one polynomial, under --verify sample and under --verify all.
inline constexpr double kSampleCountSeconds = 1e-3, kFullCountSeconds = 0.1;

/// Whether the error is a multiple of f, with at most `terms` distinct terms, that fits `length` data bits.
bool is_undetected(PolyView f, const Multiple& error, Word terms, Word length);

/// Looks for such an error by plain enumeration: for any, if that takes about `seconds` or less, and
/// otherwise for as long ones of each weight as that time allows. Empty if it finds none.
Multiple plain_count(PolyView f, Word terms, Word length, double seconds);

// What is wrong with a result of Distances, or empty. The plain count gets about so many seconds.
std::string fault_in_distance(const Crc& crc, Word length, const Bound& distance, double seconds);
std::string fault_in_profile(const Crc& crc, std::span<const Bound> lengths, double seconds);

/// The bits of a code word, or 2^64 - 1 if that is less.
inline Word code_bits(std::int64_t width, Word length) { return length + std::min<Word>(width, ~length); }

/// The exponents, as the notation `exponents` writes them.
std::string format_error(const Multiple& error);

}  // namespace polybatch::crc
