#include "host/reference/binary.hpp"

#include <algorithm>
#include <array>

namespace polybatch::reference {
namespace {

using BinaryPolynomials = Polynomials<BinaryField>;

/// The digit for a factor or a quotient of this degree, so that the table costs less than it saves.
int digit_bits_for(std::int64_t degree) { return degree < 24 ? 1 : degree < 1024 ? 4 : 8; }

void drop_leading_zeros(Bits& f) {
  while (!f.empty() && f.words.back() == 0) f.words.pop_back();
}

void lengthen(Bits& f, std::size_t words) {
  while (f.words.size() < words) f.words.push_back(0);
}

/// sum += x^shift g, where g has `size` > 0 words. The sum has room for all terms of the result.
inline void add_shifted(Word* __restrict sum, const Word* g, std::size_t size, std::size_t shift) {
  sum += shift / 64;
  shift %= 64;
  // In two steps, since a shift by 64 is undefined.
  const auto spill = [shift](Word word) { return word >> 1 >> (63 - shift); };
  sum[0] ^= g[0] << shift;
  for (std::size_t i = 1; i < size; ++i) sum[i] ^= g[i] << shift | spill(g[i - 1]);
  if (const Word last = spill(g[size - 1]); last != 0) sum[size] ^= last;
}

/// The 64 coefficients from that of x^first on. f has a word to spare past the first of them.
inline Word word_at(const Word* f, std::size_t first) {
  f += first / 64;
  first %= 64;
  return f[0] >> first | f[1] << 1 << (63 - first);
}

/// Completes a linear table of `count` rows, in which those of the powers of 2 are set.
void fill_sums(Word* rows, std::size_t count, std::size_t width) {
  for (std::size_t power = 2; power < count; power *= 2)
    for (std::size_t i = 0; i < width; ++i)
      for (std::size_t lower = 1; lower < power; ++lower)
        rows[(power + lower) * width + i] = rows[power * width + i] ^ rows[lower * width + i];
}

/// Moves bit k of the lower half to bit 2k.
Word spread(Word half) {
  half &= 0xffffffff;
  half = (half | half << 16) & 0x0000ffff0000ffff;
  half = (half | half << 8) & 0x00ff00ff00ff00ff;
  half = (half | half << 4) & 0x0f0f0f0f0f0f0f0f;
  half = (half | half << 2) & 0x3333333333333333;
  return (half | half << 1) & 0x5555555555555555;
}

/// The products of g != 0 with every digit, which is a polynomial of 4 or 8 terms. With them, long
/// multiplication and division take a digit at a time.
class Multiples {
 public:
  Multiples(const Bits& g, int digit_bits)
      : bits_(digit_bits),
        mask_((Word{1} << bits_) - 1),
        degree_(g.degree()),
        width_((degree_ + bits_ + 63) / 64),
        rows_((width_ << bits_) + 1) {
    for (int bit = 0; bit < bits_; ++bit)
      add_shifted(&rows_[width_ << bit], g.words.data(), g.words.size(), bit);
    fill_sums(rows_.data(), mask_ + 1, width_);
  }

  /// sum += f g.
  void add_product(Bits& sum, const Bits& f) const {
    sum.words.resize(std::max(sum.words.size(), f.words.size() + width_));
    for (std::int64_t shift = 0, last = f.degree(); shift <= last; shift += bits_)
      add_shifted(sum.words.data(), row(f.words[shift / 64] >> (shift % 64) & mask_), width_, shift);
    drop_leading_zeros(sum);
  }

  /// For deg f >= deg g: leaves the remainder in f and the quotient in q.
  void divide(Bits& f, Bits& q) const {
    std::array<std::uint8_t, 256> cancelling{};  // the digit whose multiple has these terms from x^deg(g) up
    for (Word digit = 0; digit <= mask_; ++digit) cancelling[word_at(row(digit), degree_) & mask_] = digit;
    const std::int64_t excess = f.degree() - degree_;
    q.words.assign(excess / 64 + 1, 0);
    f.words.push_back(0);
    for (std::int64_t shift = excess - excess % bits_; shift >= 0; shift -= bits_) {
      const Word digit = cancelling[word_at(f.words.data(), degree_ + shift) & mask_];
      add_shifted(f.words.data(), row(digit), width_, shift);
      q.words[shift / 64] |= digit << (shift % 64);
    }
    drop_leading_zeros(f);
  }

 private:
  const Word* row(Word digit) const { return &rows_[digit * width_]; }

  int bits_;
  Word mask_;
  std::int64_t degree_;
  std::size_t width_;
  std::vector<Word> rows_;
};

}  // namespace

Bits BinaryPolynomials::from_coefficients(const std::vector<Element>& coefficients) {
  Bits f{std::vector<Word>(coefficients.size() / 64 + 1)};
  for (std::size_t k = 0; k < coefficients.size(); ++k) f.words[k / 64] |= Word{coefficients[k]} << (k % 64);
  drop_leading_zeros(f);
  return f;
}

Bits BinaryPolynomials::combine(Bits f, Element c, const Bits& g) {
  if (c == 0) return f;
  lengthen(f, g.words.size());
  for (std::size_t i = 0; i < g.words.size(); ++i) f.words[i] ^= g.words[i];
  drop_leading_zeros(f);
  return f;
}

void BinaryPolynomials::add_product(Bits& sum, Element c, const Bits& f, const Bits& g) {
  if (c == 0 || f.empty() || g.empty()) return;
  if (const int bits = digit_bits_for(f.degree()); bits > 1) return Multiples(g, bits).add_product(sum, f);
  lengthen(sum, g.words.size() + 1);
  for (Word terms = f.words[0]; terms != 0; terms &= terms - 1)
    add_shifted(sum.words.data(), g.words.data(), g.words.size(), std::countr_zero(terms));
  drop_leading_zeros(sum);
}

void BinaryPolynomials::divide(Bits& f, const Bits& g, Bits& q) {
  const std::int64_t n = g.degree();
  if (const int bits = digit_bits_for(f.degree() - n); bits > 1) return Multiples(g, bits).divide(f, q);
  Word quotient = 0;
  for (std::int64_t shift = f.degree() - n; shift >= 0; shift = f.degree() - n) {
    quotient |= Word{1} << shift;
    add_shifted(f.words.data(), g.words.data(), g.words.size(), shift);
    drop_leading_zeros(f);
  }
  q.words.clear();
  if (quotient != 0) q.words.push_back(quotient);
}

BinaryPolynomials::Modulus::Modulus(const Polynomials&, const Bits& m)
    : n_(m.degree()), width_((n_ + 63) / 64), folds_(256 * width_) {
  std::vector<Word> power(m.words.size());  // x^(n + k), before and after its reduction
  power.back() = Word{1} << (n_ % 64);
  for (std::size_t k = 0; k < 64; ++k) {
    const Word has_top = 0 - (power.back() >> (n_ % 64));
    for (std::size_t i = 0; i < power.size(); ++i) power[i] ^= m.words[i] & has_top;
    std::copy_n(power.data(), width_, folds_.data() + (k / 4 * 16 + (1 << k % 4)) * width_);
    for (std::size_t i = power.size(); i-- > 0;) power[i] = power[i] << 1 | (i > 0 ? power[i - 1] >> 63 : 0);
  }
  for (std::size_t j = 0; j < 16; ++j) fill_sums(folds_.data() + 16 * j * width_, 16, width_);
}

/// The terms that have been folded are left where they are, and cut off at the end.
void BinaryPolynomials::Modulus::reduce_product(Bits& residue) {
  const std::size_t terms = product_.degree() + 1, width = width_;
  if (terms > n_) {
    product_.words.push_back(0);
    Word* const words = product_.words.data();
    for (std::size_t at = (terms - n_ + 63) / 64; at-- > 0;) {
      const Word top = word_at(words, n_ + 64 * at);
      for (std::size_t i = 0; i < width; ++i) {
        Word sum = 0;
#pragma GCC unroll 16
        for (std::size_t j = 0; j < 16; ++j) sum ^= folds_[(16 * j + (top >> 4 * j & 15)) * width + i];
        words[at + i] ^= sum;
      }
    }
    words[n_ / 64] &= (Word{1} << n_ % 64) - 1;
    product_.words.resize(width);
    drop_leading_zeros(product_);
  }
  residue.words.swap(product_.words);
  product_.words.clear();
}

void BinaryPolynomials::Modulus::multiply(Bits& f, const Bits& g) {
  add_product(product_, 1, g, f);
  reduce_product(f);
}

/// The cross terms of a square come in pairs and cancel, so f(x)^2 = f(x^2).
void BinaryPolynomials::Modulus::square(Bits& f) {
  for (const Word word : f.words) {
    product_.words.push_back(spread(word));
    product_.words.push_back(spread(word >> 32));
  }
  drop_leading_zeros(product_);
  reduce_product(f);
}

}  // namespace polybatch::reference
