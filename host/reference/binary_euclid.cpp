// Euclid's algorithm over GF(2), a term at a time: a shifted copy of one remainder cancels the top term of
// the other. These are the steps of long division, so the cofactors are the classical ones.
#include "host/reference/binary_euclid.hpp"

#include <algorithm>
#include <span>
#include <tuple>
#include <utility>

namespace polybatch::reference {
namespace {

/// Without a branch, which the processor would guess wrongly at every other step.
template <class Integer>
void swap_if(bool condition, Integer& a, Integer& b) {
  const Integer difference = (a ^ b) & (Integer{0} - (condition ? 1 : 0));
  a ^= difference;
  b ^= difference;
}

std::int64_t degree_of(Word word) { return static_cast<std::int64_t>(std::bit_width(word)) - 1; }

/// A remainder or a cofactor.
struct Entry {
  Word key;  // the terms themselves, or where they are
  std::int64_t degree;
};

/// Polynomials whose degrees stay below 64, each in a word.
struct ShortEntries {
  static Entry make(const Bits& f) { return {f.empty() ? 0 : f.words[0], f.degree()}; }
  static Bits bits(Entry f) { return f.degree < 0 ? Bits{} : Bits{{f.key}}; }

  static void add_shifted(Entry& f, Entry g, std::int64_t shift) {
    f.key ^= g.key << shift;
    f.degree = degree_of(f.key);
  }
};

/// Polynomials that stay within so many words, each at an offset in one array.
class LongEntries {
 public:
  LongEntries(std::size_t count, std::size_t words) : stride_(words + 1), words_(count * stride_) {}

  Entry make(const Bits& f) {
    std::ranges::copy(f.words, &words_[used_]);
    return {std::exchange(used_, used_ + stride_), f.degree()};
  }
  Bits bits(Entry f) const { return {{&words_[f.key], &words_[f.key + (f.degree + 64) / 64]}}; }

  void add_shifted(Entry& f, Entry g, std::int64_t shift) {
    if (g.degree < 0) return;
    Word* const sum = &words_[f.key];
    Word* to = sum + static_cast<Word>(shift) / 64;
    const Word bits = static_cast<Word>(shift) % 64;
    Word spill = 0;
    for (const Word word : std::span(&words_[g.key], static_cast<Word>(g.degree) / 64 + 1)) {
      *to++ ^= word << bits | spill;
      spill = word >> 1 >> (63 - bits);  // in two steps, since a shift by 64 is undefined
    }
    *to ^= spill;
    std::int64_t top = std::max(f.degree, g.degree + shift) >> 6;
    while (top > 0 && sum[top] == 0) --top;
    f.degree = 64 * top + degree_of(sum[top]);
  }

 private:
  std::size_t stride_, used_ = 0;
  std::vector<Word> words_;
};

/// The last line of Euclid's table whose remainder is not 0, or else the first. Each column holds the two
/// lines to start from: the remainders, and then any cofactors.
template <class Entries, class... Columns>
auto last_line(Entries entries, const Columns&... columns) {
  std::array a{entries.make(columns[0])...}, b{entries.make(columns[1])...};
  while (true) {
    const bool divided = a[0].degree < b[0].degree;
#pragma GCC unroll 3
    for (std::size_t k = 0; k < a.size(); ++k) {
      swap_if(divided, a[k].key, b[k].key);
      swap_if(divided, a[k].degree, b[k].degree);
    }
    if (b[0].degree < 0)
      return std::apply([&](auto... entry) { return std::array{entries.bits(entry)...}; }, a);
    const std::int64_t shift = a[0].degree - b[0].degree;
#pragma GCC unroll 3
    for (std::size_t k = 0; k < a.size(); ++k) entries.add_shifted(a[k], b[k], shift);
  }
}

/// Operands of very different degrees are brought together by a division, which takes a digit at a time.
/// Returns what that adds to the cofactor of the other operand, for each of the two.
std::array<Bits, 2> divide_longer(std::array<Bits, 2>& r) {
  std::array<Bits, 2> quotients;
  const std::size_t longer = r[0].degree() < r[1].degree() ? 1 : 0;
  if (!r[1 - longer].empty() && r[longer].words.size() > r[1 - longer].words.size())
    Polynomials<BinaryField>::divide(r[longer], r[1 - longer], quotients[longer]);
  return quotients;
}

}  // namespace

Bits binary_gcd(Bits f, Bits g) {
  std::array r{std::move(f), std::move(g)};
  divide_longer(r);
  const std::size_t words = std::max(r[0].words.size(), r[1].words.size());
  return std::move((words <= 1 ? last_line(ShortEntries(), r) : last_line(LongEntries(2, words), r))[0]);
}

std::array<Bits, 3> binary_xgcd(Bits f, Bits g) {
  const std::size_t words = std::max(f.words.size(), g.words.size());
  std::array r{std::move(f), std::move(g)};
  auto [f_by_g, g_by_f] = divide_longer(r);
  std::array u{Bits{{1}}, std::move(g_by_f)}, v{std::move(f_by_g), Bits{{1}}};
  return words <= 1 ? last_line(ShortEntries(), r, u, v) : last_line(LongEntries(6, words), r, u, v);
}

}  // namespace polybatch::reference
