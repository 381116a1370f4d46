#include "host/crc/distance.hpp"

#include "host/crc/effort.hpp"
#include "host/crc/multiples.hpp"
#include "host/reference/multiples.hpp"

namespace polybatch::crc {
namespace {

Multiple exponents_of(const Crc& crc) {
  Multiple exponents;
  for (int k = crc.width; k >= 0; --k)
    if (coefficient(Field(), crc.poly, k) != 0) exponents.push_back(k);
  return exponents;
}

}  // namespace

LeastMultiple fast_method(Multiples& multiples) {
  return [&multiples](const Crc& crc, int terms, Word below) { return multiples.least(crc, terms, below); };
}

LeastMultiple plain_method() {
  return
      [](const Crc& crc, int terms, Word below) { return reference::least_multiple(crc.poly, terms, below); };
}

Word Distances::reach_of(const Crc& crc, int terms) {
  const Word effort = effort_.value_or(default_effort(crc.width));
  if (effort == kUnlimited) return kUnlimited;
  reaches_.resize(std::size_t{kMaxWidth + 1} * (kMaxWidth + 1));
  Word& known = reaches_[crc.width * (kMaxWidth + 1) + terms];
  if (known == 0) known = reach(crc.width, terms, effort);
  return known;
}

std::vector<Bound> Distances::profile(const Crc& crc, int most) {
  // No multiple with up to `terms` terms has a degree below `end`. The witness, if any, has that degree.
  Word end = crc.period != 0 ? crc.period : kUnlimited;
  Multiple witness = crc.period != 0 ? Multiple{end, 0} : Multiple{};
  std::vector<Bound> lengths;
  // f is its own only multiple at one data bit.
  for (int terms = 2; terms < std::min(crc.weight, most); ++terms) {
    if (terms > 2 && crc.allows(terms)) {
      const Word below = std::min(end, reach_of(crc, terms));
      if (Multiple found = least_(crc, terms, below); !found.empty() || below < end) {
        end = found.empty() ? below : found[0];
        witness = std::move(found);
      }
    }
    lengths.push_back({end - crc.width, !witness.empty(), witness});
  }
  return lengths;
}

Bound Distances::at_length(const Crc& crc, Word length, int enough) {
  if (crc.weight <= 2) return {static_cast<Word>(crc.weight), true, exponents_of(crc)};
  if (crc.period != 0 && length > crc.period - crc.width) return {2, true, {crc.period, 0}};
  if (length > kUnlimited - crc.width) return {2, false};
  const Word end = length + crc.width;
  for (int terms = 3; terms < crc.weight; ++terms) {
    if (terms >= enough) return {static_cast<Word>(terms), false};
    if (!crc.allows(terms)) continue;
    const Word below = std::min(end, reach_of(crc, terms));
    if (Multiple found = least_(crc, terms, below); !found.empty() || below < end)
      return {static_cast<Word>(terms), !found.empty(), std::move(found)};
  }
  return {static_cast<Word>(crc.weight), true, exponents_of(crc)};
}

}  // namespace polybatch::crc
