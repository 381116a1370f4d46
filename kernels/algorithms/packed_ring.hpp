// Residues over GF(2) with 64 coefficients to a word, on carry-less products. It needs few problems to
// fill its lanes, and its cost grows 64 times more slowly than that of bit-slicing.
//
// With W words, a residue is kept times x^(64 W), so that reduction clears words from the bottom
// (Montgomery) and can skip the words of a sparse modulus that are zero. Every row is as long as the modulus,
// which at degree 64 W is one word more than products need.
#pragma once
#include "kernels/common.hpp"

namespace polybatch::kernels {

/// The low word of a carry-less product.
template <class Ops>
POLYBATCH_INLINE typename Ops::Vector carryless_low(typename Ops::Vector a, typename Ops::Vector b) {
  typename Ops::Sum product{};
  Ops::accumulate(product, a, b);
  return Ops::halves(product).low;
}

/// The inverse modulo x^64 of an odd word. If g is right to k bits, f g^2 is right to 2k, and f to two.
template <class Ops>
POLYBATCH_FUNCTION typename Ops::Vector carryless_inverse(typename Ops::Vector f) {
  auto g = f;
  for (int i = 0; i < 5; ++i) g = carryless_low<Ops>(f, carryless_low<Ops>(g, g));
  return g;
}

/// a b / x^64 modulo an odd f of one word, given its carryless_inverse().
template <class Ops, class Vector = typename Ops::Vector>
POLYBATCH_INLINE Vector word_product(Vector a, Vector b, Vector f, Vector inverse) {
  typename Ops::Sum sum{};
  Ops::accumulate(sum, a, b);
  Ops::accumulate(sum, carryless_low<Ops>(Ops::halves(sum).low, inverse), f);
  return Ops::halves(sum).high;
}

/// The sum of a[i] b[-i], for i from `first` to `last`.
template <class Ops, class Row>
POLYBATCH_INLINE typename Ops::Sum product_column(Row a, int first, int last, Row b) {
  typename Ops::Sum sum{};
  POLYBATCH_ROLLED
  for (int i = first; i <= last; ++i) Ops::accumulate(sum, a[i], b[-i]);
  return sum;
}

/// The product of two rows of `words` words, a column at a time.
template <class Ops, class Row>
POLYBATCH_INLINE void row_product(Row a, Row b, int words, Row product) {
  typename Ops::Vector carry{};
  POLYBATCH_ROLLED
  for (int k = 0; k < 2 * words; ++k) {
    const auto sum = Ops::halves(product_column<Ops>(a, most(0, k - words + 1), least(k, words - 1), b + k));
    product[k] = sum.low ^ carry;
    carry = sum.high;
  }
}

/// `Ops` supplies the types Vector (of 64-bit lanes) and Sum, any(v), accumulate(sum, a, b) for the
/// carry-less product, and halves(sum). The interface is that of CoefficientRing. Squares of up to
/// kUnrolled words get straight-line code, and so do the shortest products.
template <class Ops, class Row, class Taps = u8[128], int kUnrolled = 0>
class PackedRing {
  using Vector = typename Ops::Vector;
  using Sum = typename Ops::Sum;

 public:
  using Mask = Vector;
  using Residue = Row;

  POLYBATCH_INLINE static constexpr int size(int degree, int residues) {
    return (residues + 5) * (degree / 64 + 1);
  }

  POLYBATCH_FUNCTION PackedRing(Arena<Row>& arena, int degree)
      : arena_(arena),
        n_(degree),
        words_(degree / 64 + 1),
        used_((degree + 63) / 64),
        f_(residue()),
        one_(residue()),
        wide_(arena.take(2 * words_)) {}

  POLYBATCH_INLINE Row residue() { return arena_.take(words_); }
  /// The caller writes the whole modulus here, which must be odd, then calls set_modulus().
  POLYBATCH_INLINE Row modulus() const { return f_; }

  POLYBATCH_FUNCTION void set_modulus() {
    inverse_ = carryless_inverse<Ops>(f_[0]);
    for (int i = 1; i < words_; ++i)
      if (Ops::any(f_[i])) taps_[tap_count_++] = static_cast<u8>(i);
    if constexpr (kUnrolled > 1) set_word_down();
    copy(one_, f_);
    one_[words_ - 1] ^= u64{1} << (n_ % 64);
    for (int k = n_; k < 64 * used_; ++k) times_x(one_);
  }

  POLYBATCH_INLINE int degree() const { return n_; }
  POLYBATCH_INLINE static u64 p() { return 2; }
  POLYBATCH_INLINE static bool any(Mask mask) { return Ops::any(mask); }

  POLYBATCH_FUNCTION void set_monomial(Row r, int k) {
    copy(r, one_);
    if (k > 0) times_x(r);
    for (int i = bit_length(k) - 2; i >= 0; --i) square(r, (k >> i & 1) != 0);
  }
  POLYBATCH_FUNCTION void copy(Row r, Row a) const {
    for (int i = words_ - 1; i >= 0; --i) r[i] = a[i];
  }
  POLYBATCH_FUNCTION void subtract(Row r, Row a) const {
    for (int i = words_ - 1; i >= 0; --i) r[i] ^= a[i];
  }
  POLYBATCH_FUNCTION Mask differ(Row a, Row b) const {
    Vector seen{};
    for (int i = 0; i < words_; ++i) seen |= a[i] ^ b[i];
    return nonzero(seen);
  }

  POLYBATCH_FUNCTION void multiply(Row r, Row a) { multiply_sized<least(kUnrolled, 4)>(r, a); }

  POLYBATCH_FUNCTION void square(Row r, bool then_times_x) {
    square_sized<kUnrolled>(r, then_times_x ? 1 : 0);
  }

  POLYBATCH_INLINE void prepare_frobenius(Row /*x_to_p*/) {}
  POLYBATCH_INLINE void frobenius(Row r) { square(r, false); }

  /// The steps of euclid.hpp mirrored, cancelling constant terms, as suits an odd modulus. Destroys g.
  POLYBATCH_FUNCTION Mask coprime(Row g) {
    const Row f = wide_;
    copy(f, f_);
    Vector excess{};
    int top = words_ - 1;
    for (int left = 2 * n_ - 1; left > 0; --left) {
      const Mask cancels = Vector{} - (g[0] & 1), swap = cancels & ((excess >> 63) - 1);
      excess = (excess ^ swap) - ~swap;
      Vector above{};
      for (int i = top; i >= 0; --i) {
        const Vector sum = g[i] ^ (cancels & f[i]);
        f[i] ^= swap & sum;
        g[i] = sum >> 1 | above << 63;
        above = sum;
      }
      if (top > 0 && !Ops::any(f[top] | g[top])) --top;
    }
    return Vector{} - (excess >> 63);
  }

 private:
  POLYBATCH_INLINE static Mask nonzero(Vector a) { return Vector{} - ((a | (Vector{} - a)) >> 63); }

  POLYBATCH_FUNCTION void times_x(Row r) const {
    const Mask overflows = Vector{} - (r[(n_ - 1) / 64] >> ((n_ - 1) % 64) & 1);
    const Row f = f_;
    Vector below{};
    for (int i = 0, words = words_; i < words; ++i) {
      const Vector word = r[i];
      r[i] = (word << 1 | below >> 63) ^ (overflows & f[i]);
      below = word;
    }
  }

  /// Squares in straight-line code if the ring has at most kWords, and in loops otherwise.
  template <int kWords>
  POLYBATCH_INLINE void square_sized(Row r, int shift) {
    if constexpr (kWords == 0) {
      spread(r, wide_, used_, shift);
      reduce(r);
    } else if (used_ == kWords) {
      Vector wide[2 * kWords];
      spread(r, wide, kWords, shift);
      reduce_unrolled<kWords>(r, wide);
    } else {
      square_sized<kWords - 1>(r, shift);
    }
  }

  template <int kWords>
  POLYBATCH_INLINE void multiply_sized(Row r, Row a) {
    if constexpr (kWords == 0) {
      row_product<Ops>(r, a, used_, wide_);
      reduce(r);
    } else if (used_ == kWords) {
      Vector wide[2 * kWords], carry{};
      POLYBATCH_UNROLL
      for (int k = 0; k < 2 * kWords; ++k) {
        Sum sum{};
        POLYBATCH_UNROLL
        for (int i = 0; i < kWords; ++i)
          if (i <= k && k - i < kWords) Ops::accumulate(sum, r[i], a[k - i]);
        wide[k] = Ops::halves(sum).low ^ carry;
        carry = Ops::halves(sum).high;
      }
      reduce_unrolled<kWords>(r, wide);
    } else {
      multiply_sized<kWords - 1>(r, a);
    }
  }

  /// A square has only even terms, so a shift by one carries nothing from word to word.
  template <class Product>
  POLYBATCH_INLINE static void spread(Row r, Product wide, int words, int shift) {
    POLYBATCH_UNROLL
    for (int i = 0; i < words; ++i) {
      Sum sum{};
      Ops::accumulate(sum, r[i], r[i]);
      wide[2 * i] = Ops::halves(sum).low << shift;
      wide[2 * i + 1] = Ops::halves(sum).high << shift;
    }
  }

  /// r = wide_ / x^(64 W), a column at a time. The multiplier of the modulus replaces the lower half.
  POLYBATCH_INLINE void reduce(Row r) {
    const Row f = f_, wide = wide_;
    const int words = used_;
    int first = 0, end = 0;  // the taps that reach this column
    Vector carry{};
    for (int k = 0; k < 2 * words; ++k) {
      Sum sum{};
      if (end < tap_count_ && taps_[end] <= k) ++end;
      if (first < end && taps_[first] <= k - words) ++first;
      for (int t = end - 1; t >= first; --t) Ops::accumulate(sum, wide[k - taps_[t]], f[taps_[t]]);
      const Vector word = Ops::halves(sum).low ^ wide[k] ^ carry;
      if (k < words) {
        wide[k] = carryless_low<Ops>(word, inverse_);
        Ops::accumulate(sum, wide[k], f[0]);
      } else {
        r[k - words] = word;
      }
      carry = Ops::halves(sum).high;
    }
  }

  /// x^-64 = (1 + inverse_ f) / x^64.
  POLYBATCH_INLINE void set_word_down() {
    if (used_ < 2 || used_ > kUnrolled) return;
    for (int i = 0; i < words_; ++i) {
      Sum sum{};
      Ops::accumulate(sum, f_[i], inverse_);
      if (i > 0) word_down_[i - 1] ^= Ops::halves(sum).low;
      if (i < used_) word_down_[i] = Ops::halves(sum).high;
    }
  }

  /// The same as reduce(). All but the last of the lower words go by a product with x^-64, which needs no
  /// multiplier and so halves the chain of products that wait for each other.
  template <int kWords>
  POLYBATCH_INLINE void reduce_unrolled(Row r, Vector* wide) {
    constexpr int kLast = kWords - 1;
    const Row f = f_;
    Vector carry{}, multiplier{};
    POLYBATCH_UNROLL
    for (int k = 0; k < 2 * kWords; ++k) {
      Sum sum{};
      POLYBATCH_UNROLL
      for (int j = 0; j < kLast; ++j)
        if (j < k && k - j <= kWords) Ops::accumulate(sum, wide[j], word_down_[k - j - 1]);
      if (k > kLast && k - kLast < kWords) Ops::accumulate(sum, multiplier, f[k - kLast]);
      wide[k] ^= Ops::halves(sum).low ^ carry;
      if (k == kLast) {
        multiplier = carryless_low<Ops>(wide[k], inverse_);
        Ops::accumulate(sum, multiplier, f[0]);
      }
      carry = Ops::halves(sum).high;
    }
    if (words_ > kWords) wide[2 * kWords - 1] ^= multiplier;  // the top word of f is 1
    POLYBATCH_UNROLL
    for (int k = 0; k < kWords; ++k) r[k] = wide[kWords + k];
  }

  Arena<Row>& arena_;
  int n_, words_, used_, tap_count_ = 0;
  Row f_, one_, wide_;
  Vector inverse_{};
  Vector word_down_[most(kUnrolled, 1)];  // x^-64, for the unrolled sizes
  Taps taps_;  // the words of the modulus, past the first, that are not zero in every lane
};

}  // namespace polybatch::kernels
