#include "host/crc/effort.hpp"

#include <algorithm>
#include <cmath>

namespace polybatch::crc {
namespace {

using Steps = __uint128_t;

// The steps of a degree for three terms and for four, a pattern of an information set, a key that is stored
// and a key that is looked up.
constexpr Steps kThreeTerms = 48, kFourTerms = 128, kPattern = 2, kStored = 48, kSought = 2;

Steps information_steps(int width, int terms, Word degree) {
  const auto [top, bottom] = terms_to_try(width, terms, degree);
  Steps patterns = 0;
  for (int count = 1; count <= top; ++count)
    patterns += Steps{binomial(degree - width + 1, count)} * (count <= bottom ? 2 : 1);
  return kPattern * patterns;
}

Steps meeting_steps(int terms, Word degree) {
  return kStored * binomial(degree, (terms - 1) / 2) + kSought * binomial(degree, terms / 2);
}

}  // namespace

Word steps(int width, int terms, Word degree) {
  const Steps count = terms <= 4
                          ? (terms == 3 ? kThreeTerms : kFourTerms) * degree
                          : std::min(information_steps(width, terms, degree), meeting_steps(terms, degree));
  return static_cast<Word>(std::min<Steps>(count, kUnlimited));
}

Word binomial(Word n, int k) {
  if (static_cast<Word>(k) > n) return 0;
  Word value = 1;
  for (Word i = 0; i < std::min<Word>(k, n - k); ++i) {
    const Steps next = Steps{value} * (n - i) / (i + 1);
    if (next >= kUnlimited) return kUnlimited;
    value = static_cast<Word>(next);
  }
  return value;
}

TermsToTry terms_to_try(int width, int terms, Word degree) {
  // Where the two sets overlap, a term counts in both.
  const Word overlap = degree + 1 - std::min<Word>(degree + 1, 2 * width);
  const Word both = terms + std::min<Word>(overlap, terms);
  if (both / 2 >= static_cast<Word>(terms - 1)) return {terms - 1, 0};
  return {static_cast<int>(both / 2), static_cast<int>((both - 1) / 2)};
}

Word reach(int width, int terms, Word effort) {
  if (effort == kUnlimited) return kUnlimited;
  Word affordable = width, stride = 1;
  for (; steps(width, terms, affordable + stride) <= effort; stride *= 2) affordable += stride;
  while ((stride /= 2) > 0)
    if (steps(width, terms, affordable + stride) <= effort) affordable += stride;
  return affordable + 1;
}

double usual_seconds(int width, int terms, Word below) {
  double seconds = 2e-5;  // the order
  for (int weight = 3; weight <= terms; ++weight) {
    // The degree at which chance gives one: there are about degree^(weight - 1) / (weight - 1)! to try.
    const double expected = std::exp2((width + std::log2(std::tgamma(weight))) / (weight - 1)) + weight;
    const auto degree =
        static_cast<Word>(std::max<double>(width, std::min({static_cast<double>(below), expected, 0x1p62})));
    seconds += 1e-9 * static_cast<double>(steps(width, weight, degree));
    if (2 * expected < static_cast<double>(below) && weight % 2 == 0) break;
  }
  return seconds;
}

Word crossover(int width, int terms) {
  Word degree = width;
  while (terms > 3 && degree < Word{4} * width &&
         information_steps(width, terms, degree) <= meeting_steps(terms, degree))
    ++degree;
  return degree;
}

}  // namespace polybatch::crc
