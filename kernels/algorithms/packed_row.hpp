// One polynomial over GF(2), 64 coefficients to a word, for problems too few or too long to fill lanes.
#pragma once
#include "kernels/algorithms/word_vectors.hpp"
#include "kernels/jobs.hpp"

namespace polybatch::kernels {

/// Takes (f, g) to (a f + b g, c f + d g).
struct WordMatrix {
  u64 a, b, c, d;
};

/// `Ops` is that of PackedRing, on one word, with shift_down(sum), which drops the low half. The caller
/// provides the memory, which must hold the longest value and two more words.
template <class Ops>
class PackedRow {
  using Sum = typename Ops::Sum;

 public:
  /// The term word * x^(64 offset).
  struct Term {
    u64 word;
    int offset;
  };

  PackedRow() = default;
  POLYBATCH_INLINE explicit PackedRow(u64* memory) : words_(memory) {}

  POLYBATCH_INLINE Words view() const { return {words_, size_}; }
  POLYBATCH_INLINE int degree() const {
    return size_ == 0 ? -1 : 64 * size_ - 1 - __builtin_clzll(words_[size_ - 1]);
  }

  /// The 64 coefficients from that of x^low up, where low may be negative.
  POLYBATCH_INLINE u64 window(int low) const {
    if (low <= 0) return low > -64 ? word(0) << -low : 0;
    return word(low / 64) >> low % 64 | word(low / 64 + 1) << 1 << (63 - low % 64);
  }

  POLYBATCH_INLINE void assign(Words f) {
    for (size_ = 0; size_ < f.size; ++size_) words_[size_] = f.data[size_];
    trim();
  }
  /// Sets the row to 0, and so many words of its memory.
  POLYBATCH_INLINE void clear(int words) {
    size_ = 0;
    extend(words);
    size_ = 0;
  }
  POLYBATCH_INLINE void assign(u64 f) {
    words_[0] = f;
    size_ = f != 0 ? 1 : 0;
  }

  POLYBATCH_FUNCTION void add_product(Words f, Term term) {
    if (f.size == 0) return;
    extend(term.offset + f.size + 1);
    u64* const to = words_ + term.offset;
    Sum sum{};
    for (int i = 0; i < f.size; ++i) {
      Ops::accumulate(sum, f.data[i], term.word);
      to[i] ^= next_word(sum);
    }
    to[f.size] ^= next_word(sum);
    trim();
  }

  POLYBATCH_FUNCTION void assign_product(Words f, Words g) {
    size_ = 0;
    for (int i = g.size - 1; i >= 0; --i) add_product(f, {g.data[i], i});
  }

  /// Takes the top word of the quotient by a divisor of no higher degree off this row, and returns it.
  POLYBATCH_FUNCTION Term divide_once(const PackedRow& divisor) {
    const int gap = degree() - divisor.degree();
    const u64 lead = divisor.window(divisor.degree() - 63);
    u64 top = window(degree() - 63), quotient = 0;
    for (int bit = gap % 64; bit >= 0; --bit) {
      const u64 mask = 0 - (top >> 63);
      quotient = 2 * quotient - mask;
      top = (top ^ (mask & lead)) << 1;
    }
    add_product(divisor.view(), {quotient, gap / 64});
    return {quotient, gap / 64};
  }

  /// Leaves the remainder by a divisor that is not zero.
  POLYBATCH_FUNCTION void reduce(const PackedRow& divisor, PackedRow* quotient = nullptr) {
    if (quotient != nullptr) quotient->size_ = 0;
    while (degree() >= divisor.degree()) {
      const Term term = divide_once(divisor);
      if (quotient == nullptr) continue;
      quotient->extend(term.offset + 1);
      quotient->words_[term.offset] = term.word;
    }
  }

  /// On the vectors of `Lanes`. The memory of both rows holds zeros up to a vector past the longer.
  template <class Lanes>
  POLYBATCH_INLINE static void transform(PackedRow& f, PackedRow& g, const WordMatrix& m) {
    using Vectors = WordVectors<Lanes>;
    using Vector = typename Lanes::Vector;
    const Vector a = Vector{} + m.a, b = Vector{} + m.b, c = Vector{} + m.c, d = Vector{} + m.d;
    const int size = f.size_ = g.size_ = most(f.size_, g.size_) + 1;
    u64 *const upper = f.words_, *const lower = g.words_;
    Vector below_first{}, below_second{};
    for (int i = 0; i < size; i += Vectors::kWords) {
      const Vector x = Vectors::load(upper + i), y = Vectors::load(lower + i);
      const Wide<Vector> first = Vectors::times_word(x, a) ^ Vectors::times_word(y, b);
      const Wide<Vector> second = Vectors::times_word(x, c) ^ Vectors::times_word(y, d);
      Vectors::store(upper + i, first.low ^ Vectors::raised(below_first, first.high));
      Vectors::store(lower + i, second.low ^ Vectors::raised(below_second, second.high));
      below_first = first.high;
      below_second = second.high;
    }
    f.trim();
    g.trim();
  }

  POLYBATCH_INLINE void swap(PackedRow& other) noexcept {
    const PackedRow kept = *this;
    *this = other;
    other = kept;
  }

 private:
  POLYBATCH_INLINE static u64 next_word(Sum& sum) {
    const u64 low = Ops::halves(sum).low;
    Ops::shift_down(sum);
    return low;
  }
  POLYBATCH_INLINE u64 word(int i) const { return i < size_ ? words_[i] : 0; }
  POLYBATCH_INLINE void extend(int size) {
    for (; size_ < size; ++size_) words_[size_] = 0;
  }
  POLYBATCH_INLINE void trim() {
    while (size_ > 0 && words_[size_ - 1] == 0) --size_;
  }

  u64* words_ = nullptr;
  int size_ = 0;
};

}  // namespace polybatch::kernels
