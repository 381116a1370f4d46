#include "host/crc/multiples.hpp"

#include <atomic>
#include <set>

#include "host/crc/four_terms.hpp"
#include "host/crc/information_sets.hpp"
#include "host/crc/meet_in_the_middle.hpp"
#include "host/libraries/arithmetic.hpp"
#include "host/pipeline/cores.hpp"
#include "host/pipeline/memory.hpp"

namespace polybatch::crc {
namespace {

constexpr std::size_t kLeastBytes = 16 << 10, kMostBytes = 768 << 20;
// Below this degree, meeting in the middle finds four terms sooner than FourTerms does.
constexpr Word kFourTermsFrom = 256;

std::atomic<std::size_t> searchers = 0;

/// Whether a divisor of f with an order below `orders` has no multiple of three terms, so that f has none
/// either. One odd polynomial in sixteen has the divisor (x^5 + 1) / (x + 1), and it alone would otherwise
/// take a search of the whole period.
template <class Residue>
bool divisor_excludes_trinomials(const Crc& crc, Word orders, std::size_t bytes) {
  const Field field;
  std::set<Poly> seen{{1}};
  for (Word order = 3; order < orders; order += 2) {
    if (crc.period % order != 0) continue;
    Poly binomial = libraries::powmod(field, Poly{2}, {&order, 1}, crc.poly);
    binomial = libraries::add(field, binomial, Poly{1});
    // A divisor first appears at its own order, and modulo x^order + 1 every trinomial has a lower degree.
    const auto [divisor, is_new] = seen.insert(libraries::gcd(field, crc.poly, binomial));
    if (is_new && MeetInTheMiddle<Residue>(*divisor, 3, bytes).least(1, order).empty()) return true;
  }
  return false;
}

template <class Residue>
Multiple least_trinomial(const Crc& crc, Word below, std::size_t bytes) {
  // Up to 32 bits, this is where chance would have given one.
  const Word early = Word{4} << std::min(crc.width / 2, 16);
  if (crc.period != 0 && below > 4 * early) {
    Multiple found = MeetInTheMiddle<Residue>(crc.poly, 3, bytes).least(1, early);
    if (!found.empty() || divisor_excludes_trinomials<Residue>(crc, early / 2, bytes)) return found;
  }
  return MeetInTheMiddle<Residue>(crc.poly, 3, bytes).least(1, below);
}

}  // namespace

Multiples::Multiples(std::size_t bytes) : bytes_(bytes) { ++searchers; }
Multiples::~Multiples() { --searchers; }

template <class Residue>
Multiple Multiples::search(const Crc& crc, int terms, Word below, std::size_t bytes) {
  if (terms == 3) return least_trinomial<Residue>(crc, below, bytes);
  Word& from = crossovers_[{crc.width, terms}];
  if (from == 0) from = crossover(crc.width, terms);
  Multiple found = InformationSets<Residue>(crc).least(terms, std::min(from, below));
  if (!found.empty() || below <= from) return found;

  Word end = terms == 4 ? std::min(below, kFourTermsFrom) : below;
  found = MeetInTheMiddle<Residue>(crc.poly, terms, bytes).least(from, end);
  // The ranges grow threefold, and are counted back from the last, which costs the most.
  while (found.empty() && end < below) {
    Word next = below;
    while (next / 3 > end + end / 2) next /= 3;
    found = FourTerms<Residue>(crc, bytes).least(end = next);
  }
  return found;
}

Multiple Multiples::least(const Crc& crc, int terms, Word below) {
  static const std::size_t memory = available_memory(), cores = available_cores();
  std::size_t bytes =
      bytes_ != 0 ? bytes_ : std::min(kMostBytes, memory / 2 / std::max(cores, searchers.load()));
  for (;; bytes /= 2) {
    try {
      bytes = std::max(bytes, kLeastBytes);
      return crc.width <= 64 ? search<Word>(crc, terms, below, bytes)
                             : search<__uint128_t>(crc, terms, below, bytes);
    } catch (const std::bad_alloc&) {
      if (bytes == kLeastBytes) throw;
    }
  }
}

}  // namespace polybatch::crc
