#include "host/reference/multiples.hpp"

#include <algorithm>

#include "host/reference/reference.hpp"

namespace polybatch::reference {
namespace {

template <class Bits>
class ErrorPatterns {
 public:
  ErrorPatterns(PolyView f, int terms) : width_(static_cast<int>(degree(Field(), f))), terms_(terms) {
    for (int k = 0; k < width_; ++k) low_ |= Bits{coefficient(Field(), f, k)} << k;
  }

  std::vector<Word> least(Word below) {
    const Bits highest = Bits{1} << (width_ - 1);
    Bits remainder = low_;
    for (Word top = width_; top < below; ++top) {
      pattern_ = {top};
      if (extend(remainder, remainders_.size())) return pattern_;
      if (terms_ > 2) remainders_.push_back(remainder);
      remainder = (remainder & highest) != 0 ? (remainder ^ highest) << 1 ^ low_ : remainder << 1;
    }
    return {};
  }

 private:
  /// Tries the pattern, whose check bits are `remainder`, and then with more of the first `end` data bits.
  /// That is the order of their values.
  bool extend(Bits remainder, std::size_t end) {
    const int left = terms_ - static_cast<int>(pattern_.size());
    Bits excess = remainder;
    for (int k = 0; k < left; ++k) excess &= excess - 1;
    if (excess == 0) {
      for (int k = width_ - 1; k >= 0; --k)
        if ((remainder >> k & 1) != 0) pattern_.push_back(k);
      return true;
    }
    // The least multiple has a constant term, so the last data bit must leave just that.
    for (std::size_t i = 0; left > 1 && i < end; ++i) {
      if (left == 2 && (remainder ^ remainders_[i]) != 1) continue;
      pattern_.push_back(width_ + i);
      if (extend(remainder ^ remainders_[i], i)) return true;
      pattern_.pop_back();
    }
    return false;
  }

  int width_, terms_;
  Bits low_ = 0;                  // f without its top term
  std::vector<Bits> remainders_;  // of the data bits below the top one
  std::vector<Word> pattern_;
};

}  // namespace

std::vector<Word> least_multiple(PolyView f, int terms, Word below) {
  return degree(Field(), f) <= 64 ? ErrorPatterns<Word>(f, terms).least(below)
                                  : ErrorPatterns<__uint128_t>(f, terms).least(below);
}

bool divides_sum(PolyView f, std::span<const Word> exponents) {
  const Field field;
  Poly sum;
  for (const Word& exponent : exponents)
    sum = add(field, sum, powmod(field, Poly{2}, trimmed({&exponent, 1}), f));
  return sum.empty();
}

double least_multiple_seconds(std::int64_t degree, int terms, Word below) {
  const auto bits = static_cast<double>(below - std::min<Word>(below, degree));
  double seconds = 1e-6, patterns = 1;
  for (int k = 1; k < terms && k <= bits; ++k) {
    patterns *= (bits - k + 1) / k;
    seconds += patterns * (k > 1 && k + 1 == terms ? 1e-9 : 1e-8 + 1e-9 * (terms - k));
  }
  return seconds;
}

}  // namespace polybatch::reference
